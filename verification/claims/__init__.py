"""Every claim, in the chapters of the specification. `claim` says how to add one, and `table` lists them."""
