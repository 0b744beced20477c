"""Area loads on flat panels, carried to the members as line loads."""
