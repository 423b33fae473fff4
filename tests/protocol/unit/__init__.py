"""Tests of `protocol/unit`."""
