"""From files to an edition: readers, mapper, intake, hierarchy, corpus, rdf, search, editions."""
