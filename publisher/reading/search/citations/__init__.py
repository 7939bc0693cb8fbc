"""Finds what a footnote cites: a call number, or a box and folder, anywhere in a query."""
