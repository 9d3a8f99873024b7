"""`python -m calcs` is the `calcs` command."""

import sys

from calcs._cli import main

if __name__ == "__main__":
    sys.exit(main())
