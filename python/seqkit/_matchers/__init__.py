"""What carries out a motif search: the `Matcher` base class and the built-in matchers."""
