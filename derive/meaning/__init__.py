"""What a formula means: names, sorts, units, what varies, and where each given holds."""
