"""Child processes, deadlines, executors, races and resuming. No mathematics."""
