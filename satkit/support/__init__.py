"""Private: the containers, errors and clock that every layer shares."""
