"""From what users give to a problem: text, scripts, and the objects of Sage and SymPy."""
