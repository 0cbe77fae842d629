"""Rings, cells of parameter space and the calls to Singular. Internal."""
