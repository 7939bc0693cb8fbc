"""Editions: `publish` takes a `check` of the data folder, compares the input with it, has one written, and switches.

`manifest` and `store` are the format, which the publisher reads too.
"""
