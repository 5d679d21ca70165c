"""The local page, and the JSON route behind it."""
