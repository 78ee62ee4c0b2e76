"""Many pairs at once. NumPy is imported inside functions, to keep `import seqkit` quick."""
