"""The processes that OpenSees runs in."""
