"""What the inputs of a line are called."""
