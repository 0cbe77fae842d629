from .core.startup import load_sage
load_sage()
