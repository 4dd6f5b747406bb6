"""Two-wave with diffuse power (TWDP) fading for GNU Radio."""
