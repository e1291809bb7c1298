"""Markov equivalence classes, and the CPDAGs that stand for them."""
