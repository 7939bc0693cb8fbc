"""From the components of a finding aid to records and titles, by the tables in `mappings/ead.toml`."""
