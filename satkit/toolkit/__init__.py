"""Private: compiled building blocks for plugins. `satkit` exports them."""
