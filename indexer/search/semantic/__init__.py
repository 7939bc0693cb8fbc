"""Search by meaning: a language model turns names and queries into vectors.

Only `extra` and `texts` can be imported without the extra `model`.
"""
