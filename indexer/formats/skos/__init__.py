"""SKOS and JSKOS."""
