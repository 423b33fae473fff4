"""The requests of a line, without a unit or a link."""
