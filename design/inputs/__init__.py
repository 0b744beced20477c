"""What a check is given: the job, with its preferences and overwrites."""
