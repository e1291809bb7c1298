"""Mutation testing of `fast`. See docs/mutation.md."""
