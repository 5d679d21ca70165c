"""From a file to its formulas, headings and directives."""
