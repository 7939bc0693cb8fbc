"""Editions: `publish` has one built and switches the `shelf` to it; `edition` opens one for reading."""
