"""`python -m satkit` is the `satkit` command."""

from satkit.cli.main import main

if __name__ == "__main__":
    main(prog_name="satkit")
