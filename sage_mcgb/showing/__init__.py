"""From results to text, LaTeX, pictures and progress bars."""
