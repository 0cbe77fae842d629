"""Reading input, display, plots and JSON. Internal."""
