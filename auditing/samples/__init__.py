"""Auditing a sampler's output."""
