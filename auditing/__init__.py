"""Audits of other implementations. Every expected answer is the reference engine's."""
