"""EAD 2002 and EAD3, with or without a namespace, by themselves or inside an OAI-PMH response."""
