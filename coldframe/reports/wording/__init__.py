"""The numbers, verdicts and notes as every report words them."""
