"""Editions: `publish` checks the data folder, compares the input with it, has one written, and switches.

`manifest` and `store` are the format, which the publisher reads too.
"""
