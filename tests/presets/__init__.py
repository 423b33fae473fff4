"""Tests of recalling presets, and of telling which is on air."""
