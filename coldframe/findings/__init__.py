"""What each kind of run found, as frozen data. Reports are made from these, and `results` adds the methods."""
