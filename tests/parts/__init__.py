"""Direct tests of the parts that have no I/O and no clock."""
