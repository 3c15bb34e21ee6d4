"""`python -m thermodb`."""

from thermodb.cli import main

if __name__ == "__main__":
    main()
