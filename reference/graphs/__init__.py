"""One graph: its vocabulary, its consistent extensions, and what they agree on."""
