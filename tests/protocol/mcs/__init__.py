"""Tests of `protocol/mcs`."""
