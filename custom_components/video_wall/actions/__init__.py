"""The integration's actions, and the reading of their fields."""
