"""`find`: its options become a request to a matcher, and the answer becomes `Hits`."""
