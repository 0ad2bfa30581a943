"""Private: from a config and a formula, through the kernel, to a checked answer."""
