"""Why a file cannot be read."""

from __future__ import annotations


class UnreadableFile(Exception):
    """Its message names the cause; the caller names the file."""
