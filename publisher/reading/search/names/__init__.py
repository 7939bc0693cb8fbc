"""Names in a search: which entities some words name, and who wrote to whom."""
