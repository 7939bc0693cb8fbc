"""The mapper: from one PICA record to the model, by the tables in `mappings/`."""
