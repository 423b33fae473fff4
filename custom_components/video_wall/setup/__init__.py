"""What the flows need: ports, addresses, options and devices."""
