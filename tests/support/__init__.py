"""What the tests share: cases, their generators, independent oracles and forced kernels."""
