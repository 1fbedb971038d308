#!/usr/bin/env python
"""The same as `skycase manage`."""

import sys

from config.cli import main

if __name__ == "__main__":
    main(["manage", *sys.argv[1:]])
