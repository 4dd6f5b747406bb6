"""A result in words, and as the lines that make its channel."""

import math
from typing import TYPE_CHECKING, Any

from .._description.conversions import delta_from_gamma
from .._description.spectrum import Spectrum
from .dynamics import Dynamics, Law
from .evidence import MODEL_NAMES

if TYPE_CHECKING:
    from .result import FitResult

# An interval is called wide if its ends, of m or of 1 + K, lie further apart than this factor.
_WIDE = 2.0
# Rays this much stronger than the scatter leave it no part in the envelope's shape.
_NEGLIGIBLE_SCATTER = 10.0


def chosen_law(result: "FitResult") -> Law:
    """Return the parameters of the model that was chosen."""
    simpler = {"rayleigh": Law(0.0, 0.0), "rice": Law(result.rice_k_factor, 0.0)}
    return simpler.get(result.model, Law(result.k_factor, result.gamma, result.m))


def fader_arguments(result: "FitResult") -> dict[str, Any]:
    """Return what the fit knows of the flat fader's arguments, less those at their defaults."""
    dynamics = result._dynamics
    law = dynamics.law if dynamics else chosen_law(result)
    arguments: dict[str, Any] = {"k_factor": law.k_factor, "gamma": law.gamma}
    if dynamics:
        arguments["max_doppler"] = dynamics.max_doppler
        arguments |= dict(zip(("aoa1", "aoa2"), dynamics.angles, strict=False))
    if math.isfinite(law.m):
        arguments["m"] = law.m
    if dynamics and dynamics.fluctuation_time:
        arguments["fluctuation_time"] = dynamics.fluctuation_time
    if dynamics and dynamics.spectrum not in (None, Spectrum.jakes()):
        arguments["spectrum"] = dynamics.spectrum
    return arguments


def block_line(result: "FitResult") -> str:
    """Return the line of Python that makes the fader."""
    texts = {name: _literal(result, name, value) for name, value in fader_arguments(result).items()}
    max_doppler = texts.pop("max_doppler", "max_doppler")
    keywords = ", ".join(f"{name}={text}" for name, text in texts.items())
    return f"twdp.twdp_fader_cc(samp_rate, {max_doppler}, {keywords})"


def fade_line(result: "FitResult", saved_as: str | None) -> str:
    """Return the command that fades a recording. A measured spectrum needs the channel's file."""
    arguments = fader_arguments(result)
    if "spectrum" in arguments:
        hint = "" if saved_as else "   # with the FILE that twdp fit --save writes"
        return f"twdp fade IN OUT --channel {saved_as or 'FILE'}{hint}"
    texts = {name: f"{value:.{_digits(result, name)}g}" for name, value in arguments.items()}
    flags = {"max_doppler": "HZ", **texts}
    return "twdp fade IN OUT" + "".join(f" --{n.replace('_', '-')} {v}" for n, v in flags.items())


def _literal(result: "FitResult", name: str, value: Any) -> str:
    if name == "spectrum":
        return "result.spectrum"
    if math.isinf(value):
        return "float('inf')"
    return repr(float(f"{value:.{_digits(result, name)}g}"))


def _digits(result: "FitResult", name: str) -> int:
    """Measured shifts are precise, and an error in them grows with the lag."""
    return 6 if result.ray_shifts and name in ("max_doppler", "aoa1", "aoa2") else 4


def ambiguity(result: "FitResult") -> str:
    """Return a sentence if the samples leave open whether it is scatter or the rays that fade."""
    if result.m_interval is None or (result._dynamics and result._dynamics.source == "gains"):
        return ""
    (least_k, most_k), (least_m, most_m) = result.k_factor_interval, result.m_interval
    # At m = 1 the law is Hoyt's, which has one parameter for K, Γ and m together.
    may_be_hoyt = least_m <= 1 <= most_m and least_k < _NEGLIGIBLE_SCATTER
    is_m_open = may_be_hoyt or most_m > _WIDE * least_m
    if not (is_m_open and 1 + most_k > _WIDE * (1 + least_k)):
        return ""
    return (
        f"K and m cannot be told apart: K from {least_k:.3g} to {most_k:.3g} fits about as well, "
        f"with m from {least_m:.3g} to {most_m:.3g}; complex gains with their `rate` can tell"
    )


def report(result: "FitResult", saved_as: str | None = None) -> str:
    """Return the table of findings, and under it the lines that make the channel."""

    def estimate(value: float, interval: tuple[float, float], also: str = "") -> str:
        text = f"{value:<10.4g} 95 %: {interval[0]:.4g} to {interval[1]:.4g}"
        return f"{text}  ({also})" if also else text

    fitted = "FTR" if result.model == "ftr" else "TWDP"
    criteria = ", ".join(f"{MODEL_NAMES[name]} {bic:.1f}" for name, bic in result.bic.items())
    delta = f"delta {delta_from_gamma(result.gamma):.4g}"
    rows = {
        "Samples": f"{result.num_samples}, worth {result.effective_samples:.0f} independent ones",
        "Best model": f"{_model_name(result)} (BIC above the lowest: {criteria})",
        "Goodness": f"KS distance {result.ks_distance:.2g}, chi-squared p = {result.p_value:.2g}",
        f"{fitted} K": estimate(result.k_factor, result.k_factor_interval, _in_db(result.k_factor)),
        f"{fitted} gamma": estimate(result.gamma, result.gamma_interval, delta),
        f"{fitted} m": result.m_interval and estimate(result.m, result.m_interval),
        f"{fitted} omega": estimate(result.omega, result.omega_interval),
        "Rice K": f"{result.rice_k_factor:<10.4g} ({_in_db(result.rice_k_factor)})",
        "Note": ambiguity(result).partition(":")[0],
    }
    if dynamics := result._dynamics:
        from_gains = dynamics.source == "gains"
        rows |= _gain_rows(dynamics, chosen_law(result)) if from_gains else _level_rows(dynamics)
    table = "\n".join(f"{name:<12}{text}" for name, text in rows.items() if text)
    return f"{table}\n\n{fade_line(result, saved_as)}\n{block_line(result)}"


def _model_name(result: "FitResult") -> str:
    """A special case of FTR is named too, if the intervals allow it."""
    if result.model != "ftr" or result.gamma_interval[0] > 0:
        return MODEL_NAMES[result.model]
    special = "Nakagami-m" if math.isinf(result.k_factor_interval[1]) else "Rician-shadowed"
    return f"FTR, or its special case {special}"


def _in_db(ratio: float) -> str:
    return f"{10 * math.log10(ratio) if ratio else -math.inf:.1f} dB"


def _level_rows(dynamics: Dynamics) -> dict[str, str]:
    why = "" if dynamics.source == "levels" else ", as the phases are not coherent"
    return {
        "Doppler": f"{dynamics.max_doppler:.4g} Hz at most, from the crossing rate{why}",
        "Assumed": "isotropic scatter" + (" and the rays' angles" if dynamics.angles else ""),
    }


def _gain_rows(dynamics: Dynamics, envelope: Law) -> dict[str, str]:
    law = dynamics.law
    shape = "isotropic" if dynamics.spectrum == Spectrum.jakes() else "as measured"
    if math.isinf(law.k_factor):
        shape = "none"
    rows = {
        "Doppler": f"{dynamics.max_doppler:.5g} Hz at most, from the gains' spectrum",
        "Rays": " and ".join(f"{shift:+.5g} Hz" for shift in dynamics.ray_shifts) or "none",
        "Scatter": f"{shape}, above a white floor at {_in_db(dynamics.noise)}",
    }
    if dynamics.fluctuation_time:
        rows["Fluctuation"] = f"{dynamics.fluctuation_time:.3g} s"
    if law != envelope:
        values = f"K {law.k_factor:.4g}, gamma {law.gamma:.4g}, m {law.m:.4g}"
        rows["Channel"] = f"{values}, which the lines tell better than the envelope"
    return rows
