"""Tests of `protocol/selftest`."""
