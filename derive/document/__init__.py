"""Checking ordinary documents: file to formulas, formulas to statements, statements to steps."""
