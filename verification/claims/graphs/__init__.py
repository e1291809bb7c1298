"""The claims about extension and orienting, on every graph."""
