"""What happens around a call: its arguments, its question, its limits, stopped runs, threads and pickles."""
