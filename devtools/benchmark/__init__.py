"""Measures the integration beside a stop-and-wait baseline, on the paced simulator."""
