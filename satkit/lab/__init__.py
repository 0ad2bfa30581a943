"""Private: experiments with solvers. The commands and their results file are the interface."""
