"""Classes with the interfaces of other solvers, for programs that are written against those."""
