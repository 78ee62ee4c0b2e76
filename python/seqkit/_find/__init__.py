"""Motif search: options to a `Request`, a request to a matcher, and its columns to `Hits`."""
