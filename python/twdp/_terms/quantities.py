"""From the quantities that users state to those of the model: Hz, linear K, radians, seconds."""

import math
from typing import Any

from .._description.conversions import (
    SPEED_OF_LIGHT,
    aoa_from_doppler,
    doppler_from_speed,
    gamma_from_delta,
    k_factor_from_db,
)
from .._judge import ParameterError
from .._support.checks import one_number, real_array
from .names import PATH_UNITS, Terms, given, parameter_of

NO_DOPPLER = "one of the arguments `max_doppler` `speed` is required"


def radians(terms: Terms, name: str, *limits: float) -> float:
    """The term `name`, which is in degrees and within any `limits`."""
    return math.radians(one_number(name, terms[name], *limits, unit="degrees"))


def max_doppler(terms: Terms) -> float | None:
    """The largest Doppler shift in Hz, if the terms state it or a speed."""
    terms = given(terms)
    if "max_doppler" in terms:
        return one_number("max_doppler", terms["max_doppler"], unit="Hz")
    if "speed" not in terms:
        return None
    if "carrier" not in terms:
        raise ParameterError("`speed` needs `carrier`", "carrier")
    speed = one_number("speed", terms["speed"], unit="m/s")
    may_approach = str(terms.get("scenario")).replace("_", "-") == "two-ray"
    if speed < 0 and not may_approach:
        raise ParameterError(f"`speed` is {speed:g} m/s, which is not a speed of 0 or more")
    return float(doppler_from_speed(abs(speed), one_number("carrier", terms["carrier"], unit="Hz")))


def path_fields(terms: Terms, doppler: float | None = None) -> dict[str, Any]:
    """The fields of a twdp.Path that the terms state, at the max_doppler `doppler` or their own."""
    terms = given(terms)
    fields: dict[str, Any] = {"aoa1": None, "aoa2": None} if terms.get("draw_angles") else {}
    for term, value in terms.items():
        name = parameter_of(term)
        if name not in PATH_UNITS:
            continue
        if term == "k_factor_db":
            value = k_factor_from_db(value)
        elif term == "delta":
            value = gamma_from_delta(value)
        elif term.endswith("_deg"):
            value = radians(terms, term)
        elif term.startswith("doppler"):
            value = aoa_from_doppler(one_number(term, value, unit="Hz"), _known(terms, doppler))
        elif term.endswith("_distance"):
            value = _time_to_cover(terms, term, doppler)
        fields[name] = value
    return fields


def _known(terms: Terms, doppler: float | None) -> float:
    doppler = max_doppler(terms) if doppler is None else doppler
    if doppler is None:
        raise ParameterError(NO_DOPPLER)
    return doppler


def _time_to_cover(terms: Terms, term: str, doppler: float | None) -> float:
    meters = float(real_array(term, terms[term], 0, allow_infinity=True, unit="meters"))
    if "speed" in terms:
        speed = abs(one_number("speed", terms["speed"], unit="m/s"))
    elif "carrier" in terms:
        speed = _known(terms, doppler) * SPEED_OF_LIGHT / one_number("carrier", terms["carrier"], 1)
    else:
        raise ParameterError(f"`{term}` in meters needs `speed`, or `max_doppler` and `carrier`")
    return meters / speed if speed else math.inf


def start_sample(terms: Terms, samp_rate: float) -> int:
    """The sample nearest to the term start_time."""
    seconds = one_number("start_time", terms["start_time"], 0, 2**62 / samp_rate, unit="seconds")
    return round(seconds * samp_rate)
