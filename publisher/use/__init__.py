"""From finding to using: conditions, references, the shortlist, orders and tables of titles."""
