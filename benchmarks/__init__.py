"""Benchmarks: races against peers (`__main__`), kernel throughput and the scaling of batches."""
