"""The multipath dialog's list of profiles, from their data. Run this to bring it up to date."""

import re
import textwrap
from pathlib import Path

from gnuradio import twdp

from twdp._profiles import needs_delay_spread

DEFINITION = Path(__file__).resolve().parents[3] / "grc" / "twdp_multipath_cc.block.yml"
FIRST, LAST = "  # Written by qa/companion/profile_list.py.\n", "  # End of the written part.\n"


def _listing(key, items, indent):
    text = f"{key}: [{', '.join(items)}]"
    indents = {"initial_indent": " " * indent, "subsequent_indent": " " * (indent + 2)}
    return textwrap.fill(text, 100, break_on_hyphens=False, **indents) + "\n"


def profile_list():
    names = twdp.profile_names()
    # A profile whose Doppler is zero needs one entered once its first path is made to fade.
    doppler = [{None: "free", 0: "zero"}.get(twdp.profile_doppler(name), "set") for name in names]
    delays = ["free" if needs_delay_spread(name) else "set" for name in names]
    attributes = _listing("doppler", doppler, 4) + _listing("delays", delays, 4)
    return f"{FIRST}{_listing('options', names, 2)}  option_attributes:\n{attributes}{LAST}"


if __name__ == "__main__":
    written = re.compile(f"{FIRST}.*{LAST}", re.DOTALL)
    DEFINITION.write_text(written.sub(profile_list(), DEFINITION.read_text()))
