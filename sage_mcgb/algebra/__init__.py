"""Matrices, divisors, multiplicities and loci, by cases."""
