"""What the routes of all audiences share: the request context, parameters, negotiation, rendering and failures."""
