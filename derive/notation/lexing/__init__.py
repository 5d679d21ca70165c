"""Text to tokens: macros, layout, numbers and words."""
