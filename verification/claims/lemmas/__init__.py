"""The lemmas of spec/proofs.md, as claims and as kernels on the checker's graphs."""
