"""Tests of `layout`."""
