"""Names the likely slip in a query that Oxigraph has refused.

Its parser tells how far it came and which rules it tried there, which is often past the slip and rarely names it.
"""

from publisher.sparql.slips.explanation import explain

__all__ = ["explain"]
