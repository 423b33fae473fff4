"""The picture of what a processor shows."""
