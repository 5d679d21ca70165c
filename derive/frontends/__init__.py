"""The command, the local page and the pytest plugin."""
