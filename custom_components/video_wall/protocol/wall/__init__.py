"""Many units on a link: keeps it connected, shares the wire, acts together."""
