"""The operators on CPDAGs, judged and applied locally."""
