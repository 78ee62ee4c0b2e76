"""Long-running checks: see docs/robustness.md."""
