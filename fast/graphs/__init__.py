"""One graph: its consistent extensions, and what they agree on."""
