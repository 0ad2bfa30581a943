"""Private: the command line. NAME.py holds `command`, which runs as `satkit NAME`."""
