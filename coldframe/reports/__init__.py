"""Findings set out for people and programs: `wording` and `tables` hold what the other rooms share."""
