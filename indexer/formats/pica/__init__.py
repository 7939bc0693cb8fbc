"""PICA+ and PICA3, and what is read by a crosswalk to PICA+: MARC 21, Aleph sequential and MAB2."""
