"""Tests of `protocol/light`."""
