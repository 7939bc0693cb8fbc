"""Editions: `build` writes one, `shelf` keeps and switches them, `edition` and `store` read one."""
