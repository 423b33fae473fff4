"""Tests of `protocol/wall`."""
