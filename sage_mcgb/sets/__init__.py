"""Sets of parameter points: segments, their unions, real sets, and bounds."""
