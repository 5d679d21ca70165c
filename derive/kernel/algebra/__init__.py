"""Terms as rational functions of atoms, with their signs and their values at a point."""
