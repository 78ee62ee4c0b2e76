"""What carries out an alignment: the `Backend` base class and the built-in backends."""
