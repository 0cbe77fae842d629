"""Benchmarks of sage_mcgb. Run `python -m benchmarks --help`."""
