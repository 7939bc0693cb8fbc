"""What `tektonik check` looks for beyond indexing: the whole `graph`, and `excerpts`. Each format checks its own."""
