"""Checks that memory may run out at any of Rust's allocations."""
