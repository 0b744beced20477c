"""One combination solved in OpenSees, proved to be in equilibrium, and turned into station forces."""
