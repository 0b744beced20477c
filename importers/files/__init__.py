"""Text, TOML, CSV and workbooks, read however they were saved, with each fault at its line or cell."""
