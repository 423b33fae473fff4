"""One port: opens it, paces frames and matches replies. Knows no model."""
