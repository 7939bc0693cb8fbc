"""Search. `analysis` and `document` serve the indexer; `syntax`, `plan` and `service` answer a query.

All text analysis and all scoring is decided here, in Python. An engine only matches tokens and adds up the
scores that it is given, which is why the engines agree.
"""
