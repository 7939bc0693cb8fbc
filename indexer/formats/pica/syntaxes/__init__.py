"""PICA+ and PICA3 in every written form but XML, as exported, typed or pasted."""
