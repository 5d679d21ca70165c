"""Everything that derive says, in English and French."""
