"""A folder for each family of input formats. Each has a `Reader`, and one line in the `registry`."""
