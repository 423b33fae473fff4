"""Tests of `blueprints`."""
