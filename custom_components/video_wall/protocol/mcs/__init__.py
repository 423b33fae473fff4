"""Daisy-chained MCS LCD displays."""
