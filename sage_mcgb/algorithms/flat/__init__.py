"""Radicals, syzygies, lifts, Betti numbers and factors: one call of Singular answers for a whole branch."""
