"""Aluminium by reduced thickness: the prestandard ENV 1999, as Ghersi, Landolfo and Mazzolani (2002) present it."""
