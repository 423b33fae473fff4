"""Tests of `protocol/link`."""
