"""What the literature calls the fading of one path."""

import math

from .path import Path


def model_name(path: Path) -> str:
    """Such as "Rayleigh", "Rice", "TWDP", "FTR", "Nakagami" or "Suzuki"."""
    has_scatter = path.k_factor < math.inf
    if path.k_factor == 0:
        return "Suzuki" if path.shadowing_db else "Rayleigh"
    if path.rays is not None or path.playback is not None:
        name = "Played-back gains" if path.rays is None else "Rays"
        return f"{name} and scatter" if has_scatter else name
    if path.m < math.inf:
        return "FTR" if path.gamma else "Rician-shadowed" if has_scatter else "Nakagami"
    if path.gamma:
        return "TWDP" if has_scatter else "Two rays"
    return "Rice" if has_scatter else "One ray"


def model_summary(path: Path) -> str:
    """The name with the values that matter, such as "TWDP, K = 10, Γ = 0.5"."""
    if path.track is not None and not (path.track.k_factor is None and path.track.gamma is None):
        return "TWDP, with K or Γ on a track"
    words = [model_name(path)]
    if 0 < path.k_factor < math.inf:
        words.append(f"K = {path.k_factor:.4g}")
    if path.k_factor and path.gamma:
        words.append(f"Γ = {path.gamma:.3g}")
    if path.k_factor and path.m < math.inf:
        words.append(f"m = {path.m:.3g}")
    if path.shadowing_db:
        words.append(f"shadowing {path.shadowing_db:.3g} dB")
    return ", ".join(words)
