"""Where the formats put what they have read. It waits on disk until the whole input is known."""
