"""Finds what is near a query that has few hits: the engine gives candidates, and they are ranked here."""
