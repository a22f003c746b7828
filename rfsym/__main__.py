"""`python -m rfsym`, for where the scripts folder is not on the path."""

import sys

from rfsym.cli import main

if __name__ == "__main__":
    sys.exit(main())
