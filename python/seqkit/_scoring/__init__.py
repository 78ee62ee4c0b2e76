"""`Scorer`, and all that turns one into the codes and tables that the kernels read."""
