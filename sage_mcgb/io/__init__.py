"""Pickles of format 1 name two classes by these paths, so the paths must stay."""
