"""Entry point of `python3 -m gnuradio.twdp`."""

import sys

from twdp.cli import main

sys.exit(main())
