"""The study of He, Jia and Yu (2013), run again."""
