"""From results to JSON and back. Pickles wrap the same documents."""
