"""Keeps the meaning of a URI where the input has no lasting ids.

`marks` says what a thing is known by, `scopes` finds its finding aid or scheme among the published ones, `matching`
finds the thing itself, and `register` gives out the ids. All work on tables in the staging store, and hold no text.
"""
