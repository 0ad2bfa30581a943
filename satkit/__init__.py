"""A fast SAT solver whose heuristics are Python plugins, with checked proofs."""
