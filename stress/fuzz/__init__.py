"""Coverage-guided fuzzing. A target takes any bytes, and raises if it finds a fault."""

TARGETS = ("sequence_files", "matrix_files", "cigars", "kernels")
