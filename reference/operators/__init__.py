"""The operators on CPDAGs, and which of them are perfect."""
