"""Benchmarks: races against peers (`__main__`), kernel throughput, batches and long pairs."""
