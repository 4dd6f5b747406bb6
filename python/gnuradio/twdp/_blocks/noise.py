"""twdp_awgn_cc"""

from twdp._channel.arguments import chosen_seed, named_arguments
from twdp._channel.methods import described

from .._native import Noise


class twdp_awgn_cc(Noise):
    """Adds white Gaussian noise at a stated SNR.

    The arguments are those of `twdp.add_noise`, whose documentation explains each. Give each
    antenna's block its own seed. A seed of -1 is logged.
    """

    def __init__(
        self,
        samp_rate: float,
        snr_db: float,
        signal_power: float = 1.0,
        bandwidth: float | None = None,
        seed: int | None = 0,
        start_sample: int = 0,
    ) -> None:
        super().__init__({**named_arguments(locals()), "seed": chosen_seed(seed)})

    def __repr__(self) -> str:
        names = "samp_rate", "snr_db", "signal_power", "bandwidth", "seed"
        return described(self, {name: getattr(self, name)() for name in names})

    def set_levels(
        self, samp_rate: float, snr_db: float, signal_power: float, bandwidth: float | None
    ) -> None:
        """Change `samp_rate`, `snr_db`, `signal_power` and `bandwidth` at one sample."""
        self._set_levels(samp_rate, snr_db, signal_power, bandwidth)

    def noise_power(self) -> float:
        """The noise power a sample, over the whole band."""
        return self._noise_power()

    def samp_rate(self) -> float:
        """The sample rate in Hz."""
        return self._samp_rate()

    def set_samp_rate(self, samp_rate: float) -> None:
        """Change the sample rate to `samp_rate` Hz."""
        self._set_samp_rate(samp_rate)

    def snr_db(self) -> float:
        """The SNR in dB."""
        return self._snr_db()

    def set_snr_db(self, snr_db: float) -> None:
        """Change the SNR to `snr_db`. inf adds no noise."""
        self._set_snr_db(snr_db)

    def signal_power(self) -> float:
        """The mean power before fading."""
        return self._signal_power()

    def set_signal_power(self, signal_power: float) -> None:
        """Change the power that the SNR refers to, to `signal_power`."""
        self._set_signal_power(signal_power)

    def bandwidth(self) -> float | None:
        """The band in Hz in which the SNR counts noise, or None for the sample rate."""
        return self._bandwidth()

    def set_bandwidth(self, bandwidth: float | None) -> None:
        """Change that band to `bandwidth` Hz. None is the sample rate."""
        self._set_bandwidth(bandwidth)

    def seed(self) -> int:
        """The seed in use, also when it was drawn."""
        return self._seed()

    def set_seed(self, seed: int | None) -> None:
        """Go on as if made with `seed`. None draws a seed, and -1 draws one and logs it."""
        self._set_seed(chosen_seed(seed))

    def sample_index(self) -> int:
        """The absolute index of the next sample."""
        return self._sample_index()
