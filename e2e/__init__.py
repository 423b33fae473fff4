"""End-to-end tests on the newest supported Home Assistant, in real time."""
