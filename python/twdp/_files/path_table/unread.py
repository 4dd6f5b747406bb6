"""The columns that a path table cannot use, and whether it may be read without them.

The rule: never go on with a default while a column that is not read may have held that value.
"""

import contextlib

import numpy as np

from ..._judge import ParameterError
from ..tables import split_unit
from .columns import Layout
from .names import (
    ABSOLUTE_UNITS,
    COEFFICIENT,
    FIELD_LIST,
    MAGNITUDE,
    REAL,
    FieldColumn,
    joined,
    mentioned_fields,
    misspelled_fields,
    unit_of,
)
from .renaming import way_out
from .values import holds_flags, power_and_phase

# Levels that differ by no more than rounding could explain, in dB.
_SAME_LEVELS = 1.1


def drop_unusable(layout: Layout, is_tracks: bool) -> None:
    """Drop the fields that would mean nothing, or something else, in this table."""
    columns = layout.columns
    settle_gain(layout)
    if not {"direction", "angular_spread"} <= columns.keys():
        for name in ("direction", "angular_spread"):
            layout.drop(name, "as direction_deg and angular_spread_deg need each other")
    if is_tracks:
        if "doppler" in columns:
            layout.drop("shift", "as the doppler column gives the shift")
        return
    for name in ("time", "period", "snapshot"):
        layout.drop(name, "as the rows are not those of moving paths at several times")
    doppler = columns.get("doppler")
    if doppler and _is_static(layout) and not {"shift", "spread"} & columns.keys():
        # A complex gain has no scatter to spread, so its Doppler is a shift.
        columns["shift"] = columns.pop("doppler")
    layout.drop("doppler", "which may be a doppler_shift or a doppler_spread")


def settle_gain(layout: Layout) -> None:
    """Settle which columns give the power and, for a static path, its phase."""
    table, columns = layout.table, layout.columns
    if "valid" in columns and not holds_flags(table, columns["valid"]):
        layout.drop("valid", "as its cells are not true or false")
    spare = [column for column, _ in layout.unused.values() if column.quantity.field == "power_db"]
    for column in spare:
        is_complex = column.quantity is COEFFICIENT or (
            column.quantity is REAL and "imag" in columns
        )
        if is_complex and not _is_static(layout) and _has_same_levels(layout, column):
            layout.drop("power_db", f"as {table.label(column.position)!r} gives the complex gain")
            layout.use(column.position, column.name)
    power = columns.get("power_db")
    if not power or power.quantity is not REAL:
        layout.drop("imag", "as it needs a real part in place of the power")
    elif "imag" not in columns:
        layout.drop("power_db", "as it needs an imaginary part")
    power = columns.get("power_db")
    if not power or power.quantity in (REAL, COEFFICIENT):
        layout.drop("phase", "as a phase goes with a power or a magnitude")
    elif (
        "phase" in columns and power.quantity is not MAGNITUDE and power.unit not in ABSOLUTE_UNITS
    ):
        if any(each.quantity is MAGNITUDE and not _has_same_levels(layout, each) for each in spare):
            layout.drop("phase", "as it goes with a magnitude that is not the path's")
        elif "phase1" in columns:
            layout.drop("phase", "as phase1 gives the phase")
        elif {"k_factor", "spectrum", "spread", "direction"} & columns.keys():
            # The table describes fading, so the phase is only that of the first ray.
            phase = columns.pop("phase")
            layout.use(phase.position, f"phase1 {phase.unit}")


def _is_static(layout: Layout) -> bool:
    """Tell whether the table gives each path's complex gain, which leaves nothing to a default."""
    power = layout.columns.get("power_db")
    return bool(power and (power.quantity in (REAL, COEFFICIENT) or "phase" in layout.columns))


def _has_same_levels(layout: Layout, other: FieldColumn) -> bool:
    """Tell whether another column says what the power column says, but for a constant."""
    imag = layout.columns.get("imag") if other.quantity is REAL else None
    with contextlib.suppress(ValueError), np.errstate(invalid="ignore"):
        ratios = (
            power_and_phase(layout.table, other, imag)["power_db"]
            - power_and_phase(layout.table, layout.columns["power_db"], None)["power_db"]
        )
        return bool(np.ptp(ratios[np.isfinite(ratios)]) <= _SAME_LEVELS)
    return False


def refuse_if_needed(layout: Layout) -> None:
    """Refuse the table if an unread column may hold a field that would take its default."""
    table = layout.table
    halves = [
        position
        for position, (column, _) in layout.unused.items()
        if "power_db" not in layout.columns and column.quantity.field in ("power_db", "imag")
    ]
    doubts = {
        position: fields
        for position in sorted((*layout.unknown, *halves))
        if table.holds_numbers(position) and (fields := _may_hold(layout, position))
    }
    if doubts:
        labels = " and ".join(repr(table.label(position)) for position in list(doubts)[:10])
        subject = f"columns {labels} each have" if len(doubts) > 1 else f"column {labels} has"
        raise ParameterError(
            f"{table.file.name}: {subject} an unclear name or unit, and may hold "
            f"{' or '.join(sorted(set().union(*doubts.values())))}; "
            f"{way_out(table, next(iter(doubts)))}. The fields are {FIELD_LIST}"
        )


def _may_hold(layout: Layout, position: int) -> set[str]:
    """Return the fields at their defaults that a column of numbers may hold."""
    table, name = layout.table, layout.names[position]
    columns, cells = layout.columns, table.sample(position)
    unit = unit_of(name) or split_unit(cells[0])[1].lower()
    varies = len(cells) > 1 and not table.numbers_the_rows(position)
    fields = set()
    # Only moving paths still have a time column.
    lacks_doppler = "time" in columns and not {"doppler", "shift"} & columns.keys()
    if lacks_doppler and varies and (unit.endswith("hz") or "dop" in joined(name)):
        fields.add("doppler")
    if _is_static(layout):
        return fields
    # In a table of one row, nothing shows whether a column is constant.
    is_alone = len(table) == 1
    named = misspelled_fields(name) | (mentioned_fields(name) if varies or is_alone else set())
    fields |= named - columns.keys() - {"delay_unit", "power_db"}
    is_complex = cells[0].rstrip(")")[-1] in "ij"
    # Equal powers are the default, so a constant column loses none.
    may_be_power = varies or is_complex or (is_alone and (named or unit.startswith("db")))
    if may_be_power and "power_db" not in columns:
        fields.add("the power")
    return fields
