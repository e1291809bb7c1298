"""The claims about classes and their CPDAGs."""
