// Loaded before a cold start is timed.
