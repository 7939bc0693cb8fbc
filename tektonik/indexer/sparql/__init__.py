"""SPARQL. A query cannot be cancelled, so `pool` runs each in a `worker` process that it can end."""
