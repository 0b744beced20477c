"""Forces and deflections along whole runs, across members: the array work behind cells and segments."""
