"""The blueprints, and their installation."""
