"""What design hands to the reports: plain data in N, mm and MPa."""
