"""Large files are cut at record boundaries, so that worker processes can read and map the pieces."""
