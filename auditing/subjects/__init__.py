"""The code under test: a program, or Python functions."""
