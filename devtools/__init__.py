"""The demo, the benchmark and what they share. Not part of the integration.

Start with `demo` or `benchmark`, which the scripts of those names run.
"""
