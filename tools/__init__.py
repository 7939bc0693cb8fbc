"""Fetches and runs the servers that tests and benchmarks need. None of it is part of the product."""
