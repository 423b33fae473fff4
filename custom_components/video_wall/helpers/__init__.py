"""What the platforms, the actions and the card share."""
