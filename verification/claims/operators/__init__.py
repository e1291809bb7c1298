"""The claims about the operators."""
