"""The routes, one blueprint a module, and what they share."""
