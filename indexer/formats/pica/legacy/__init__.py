"""GND and PND records from Aleph and MAB2."""
