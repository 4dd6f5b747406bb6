"""The menus that fill in other entries, and that follow those entries in turn.

The entries are what counts, so a flowgraph that was saved before a menu existed needs no change.
"""

from twdp._profiles import FAMILIES, catalog

from .host import Dialog

# Companion gives a parameter that a file lacks its present default. These were the released ones.
_RELEASED_DEFAULTS = {"seed": "0", "angles_mode": "given"}
_BY_NAME = "by_name"
_FOLLOWED = "follow_rx_time", "follow_tx_time", "follow_clock"
_SUZUKI_DB = "6"


def settle(dialog: Dialog) -> None:
    """Bring a dialog's menus and entries into agreement."""
    stored = dialog.stored_keys()
    if stored is not None:
        dialog.memory.clear()
        for key in _RELEASED_DEFAULTS.keys() - stored:
            if key in dialog:
                dialog.enter(key, _RELEASED_DEFAULTS[key])
    if "profile_family" in dialog:
        _settle_profile(dialog)
    if "between_packets" in dialog:
        _settle_packets(dialog)
    for key in ("model", "first_tap"):
        if key in dialog:
            _settle_suzuki(dialog, key)


def _picked(dialog: Dialog, key: str, before: str) -> str | None:
    """A menu's option, if the user has just picked it. `before` stands for it in a new block."""
    option = dialog.text(key)
    return None if option == dialog.memory.get(key, before) else option


def _show(dialog: Dialog, key: str, option: str) -> None:
    dialog.enter(key, option)
    dialog.memory[key] = option


def _settle_profile(dialog: Dialog) -> None:
    """The family narrows the menu of profiles. A name or a variable that it lacks is typed."""
    families = {each.name: each.family for each in catalog()}
    family = dialog.text("profile_family")
    if _picked(dialog, "profile_family", family) is None and family != _BY_NAME:
        family = families.get(dialog.text("profile"), _BY_NAME)
    options = {each.name: each.label for each in catalog() if each.family == family}
    dialog.offer("profile_family", FAMILIES | {_BY_NAME: "Any, by its name or from a variable"})
    dialog.offer("profile", options)
    _show(dialog, "profile_family", family)
    if options and dialog.text("profile") not in options:
        dialog.enter("profile", next(iter(options)))


def _between_packets(dialog: Dialog) -> str:
    """The option that describes the entries of the Timing tab."""
    rx_time, tx_time, clock = (dialog.text(key) != "False" for key in _FOLLOWED)
    redraw = dialog.text("redraw_tag") not in ("", "''", '""')
    chosen = {"redraw": redraw, "time_tags": rx_time or tx_time, "clock": clock}
    options = [option for option, is_on in chosen.items() if is_on] or ["still"]
    return options[0] if len(options) == 1 else "several"


def _settle_packets(dialog: Dialog) -> None:
    option = _picked(dialog, "between_packets", "still")
    if option not in (None, "several", _between_packets(dialog)):
        burst_tag = dialog.text("burst_tag") if "burst_tag" in dialog else ""
        dialog.enter("redraw_tag", (burst_tag or "packet_len") if option == "redraw" else "")
        for key, turned_on_by in zip(_FOLLOWED, ("time_tags", "time_tags", "clock"), strict=True):
            dialog.enter(key, str(option == turned_on_by))
    _show(dialog, "between_packets", _between_packets(dialog))


def _settle_suzuki(dialog: Dialog, key: str) -> None:
    """Suzuki is Rayleigh with shadowing, which must not be left at 0 dB."""
    if _picked(dialog, key, "") == "suzuki" and dialog.text("shadowing_db") == "0":
        dialog.enter("shadowing_db", _SUZUKI_DB)
    dialog.memory[key] = dialog.text(key)
