"""Proof scripts: the `Derivation` API, and the loader that runs them."""
