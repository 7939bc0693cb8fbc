"""From a name on the command line to clean lines, whatever the format."""
