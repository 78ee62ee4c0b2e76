"""Benchmarks: races against peers (`__main__`) and the throughput of the kernels (`kernels`)."""
