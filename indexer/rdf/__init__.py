"""RDF: `uris` names things, `graph` describes them, and `formats` writes the result."""
