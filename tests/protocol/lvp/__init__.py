"""Tests of `protocol/lvp`."""
