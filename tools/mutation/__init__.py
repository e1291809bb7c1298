"""Mutation testing of the rules in `fast`. See docs/mutation.md."""
