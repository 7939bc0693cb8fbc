"""Search. `analysis` and `document` serve the indexer; `syntax` and `plan` prepare a query for an `engine`.

All text analysis and all scoring is decided here, in Python. An engine only matches tokens and adds up the
scores that it is given, which is why the engines agree.
"""
