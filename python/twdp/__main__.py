"""Entry point of `python3 -m twdp`."""

import sys

from .cli import main

sys.exit(main())
