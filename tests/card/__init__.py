"""Tests of `card`."""
