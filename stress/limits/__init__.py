"""Tries each limit of docs/limits.md from both sides, under a cap on memory and time."""
