"""Tasks, and the copies that answer them."""
