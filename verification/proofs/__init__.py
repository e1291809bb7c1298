"""Having Coq check the proofs in spec/coq, and building the model that is extracted from them."""
