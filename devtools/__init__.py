"""The demo, the benchmark and what they share. Not part of the integration."""
