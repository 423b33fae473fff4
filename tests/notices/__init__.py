"""Tests of `notices`."""
