"""The calculation record: formulas that work out a number and write their own line of the sheet."""
