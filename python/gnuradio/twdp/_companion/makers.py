"""How each block is made from users' terms, and how new terms reach it while it runs."""

import abc
from collections.abc import Callable, Collection
from typing import Any, ClassVar

from twdp import _terms
from twdp._judge import ParameterError, suggestion, warn
from twdp._profiles import entry
from twdp._terms import names

from .._blocks.fader import twdp_fader_cc
from .._blocks.multipath import twdp_multipath_cc
from .._blocks.noise import twdp_awgn_cc
from .live import Terms, caught_warnings, follow, same

_TIMING = "redraw_tag", "follow_rx_time", "follow_tx_time", "follow_clock"
_DOPPLER = "max_doppler", "speed", "carrier"
_DISTANCES = "fluctuation_distance", "shadowing_distance"
_DRAWS = "seed", "start_sample", "start_time"


class Maker(abc.ABC):
    """Makes one block from its terms, and then gives it new ones."""

    allowed: ClassVar[Collection[str]]
    block_type: ClassVar[Callable[..., Any]]

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.arguments = self.translate(terms)

    @abc.abstractmethod
    def translate(self, terms: Terms) -> Terms:
        """The arguments of the block."""

    @abc.abstractmethod
    def change(self, block: Any, changed: Terms) -> None:
        """Give the block these arguments, or raise and change nothing."""

    def retranslate(self, terms: Terms, new: Terms) -> Terms:
        """The arguments for `terms`, of which only the `new` ones have changed."""
        return self.translate(terms)

    @classmethod
    def make(cls, terms: Terms) -> Any:
        cls._refuse_unknown(terms)
        with caught_warnings() as caught:
            maker = cls(terms)
            block = cls.block_type(**maker.arguments)
            maker._set_plain_terms(block, {key: terms[key] for key in terms if key != "seed"})
        follow(block, terms, maker.apply, caught)
        return block

    def apply(self, block: Any, new: Terms) -> None:
        self._refuse_unknown(new)
        for term, value in new.items():
            if value is None and term not in ("seed", "bandwidth", "redraw_tag"):
                raise ParameterError(f"`{term}` must have a value, got None")
        if new.keys() - {"seed", *_TIMING}:
            terms = _replaced(self.terms, new)
            arguments = self.retranslate(terms, new)
            # Other settings stay as they are, also if a command has changed them.
            named = set(map(_terms.parameter_of, new))
            changed = {
                name: value
                for name, value in arguments.items()
                if name != "seed" and (name in named or not same(value, self.arguments.get(name)))
            }
            self.change(block, changed)
            self.terms, self.arguments = terms, arguments
        self._set_plain_terms(block, new)

    @classmethod
    def _refuse_unknown(cls, terms: Terms) -> None:
        for term in terms:
            if term not in cls.allowed:
                hint = suggestion(term, sorted(cls.allowed))
                raise ParameterError(f"`{term}` is no term of this block{hint}")

    def _refuse_fixed(self, changed: Terms, live: Collection[str]) -> None:
        for name in changed.keys() - set(live):
            if not same(changed[name], self.arguments.get(name)):
                raise ParameterError(
                    f"`{name}` must stay as it is until the flowgraph is run again"
                )

    def _set_plain_terms(self, block: Any, terms: Terms) -> None:
        """Pass on the terms that have setters of their own, and need no translation."""
        for term, value in terms.items():
            if term in ("seed", *_TIMING):
                getattr(block, f"set_{term}")(value)
            elif term in ("carrier", "bit_rate") and value is not None:
                # A command that gives only a speed or Eb/N0 needs them.
                getattr(block, f"_set_{term}")(value)


def _replaced(terms: Terms, new: Terms) -> Terms:
    """K in dB takes the place of a linear K, a speed that of max_doppler, and so on."""
    forms = names.forms_of(*map(_terms.parameter_of, new))
    if new.keys() & {"speed", "max_doppler"}:
        forms += ["speed", "max_doppler"]
    replaced = {form for form in forms if not form.startswith("scenario_")}
    return {term: value for term, value in terms.items() if term not in replaced} | new


class _FadingMaker(Maker):
    def __init__(self, terms: Terms) -> None:
        super().__init__(_terms.pinned(terms))
        given = names.given(self.open_terms(terms))
        for term, reason in _terms.idle_terms(given).items():
            if term in given:
                warn(f"`{term}` has no effect {reason}")

    def open_terms(self, terms: Terms) -> Terms:
        """The terms that are meant to count."""
        return terms


class FaderMaker(_FadingMaker):
    block_type = twdp_fader_cc
    allowed = frozenset(
        {
            *names.forms_of(*(name for name in names.PATH_UNITS if not name.startswith("aod"))),
            *("samp_rate", "model", "draw_angles", "diffuse", "num_sinusoids"),
            *(*names.SPECTRA, "doppler_shift", "scatter_aoa_deg", *_DOPPLER, *_DRAWS, *_TIMING),
        }
    )

    def translate(self, terms: Terms) -> Terms:
        return _terms.flat_arguments(terms)

    def change(self, block: twdp_fader_cc, changed: Terms) -> None:
        live = {"samp_rate", "max_doppler", *names.PATH_UNITS}
        self._refuse_fixed(changed, live)
        block._set(**{name: value for name, value in changed.items() if name in live})


class MultipathMaker(_FadingMaker):
    block_type = twdp_multipath_cc
    allowed = _terms.TERMS - {*names.forms_of(*names.NOISE)} | {
        *("burst_tag", "any_profile", *_TIMING)
    }

    def open_terms(self, terms: Terms) -> Terms:
        """With any_profile, the terms without those that the present profile fixes."""
        if not (terms.get("any_profile") and "profile" in terms):
            return terms
        profile = entry(terms["profile"])
        fixed = [] if profile.needs_delay_spread else ["delay_spread"]
        fixed += ["max_doppler", "speed"] if profile.doppler else []
        return {term: value for term, value in terms.items() if term not in fixed}

    def translate(self, terms: Terms) -> Terms:
        # Only some profiles state their antennas, which is no change when a chooser picks one.
        arguments = {"num_tx": 1, "num_rx": 1} | _terms.channel_arguments(self.open_terms(terms))
        switched_off = {"max_delay": arguments.get("max_delay") or None}
        return arguments | switched_off | {"burst_tag": terms.get("burst_tag") or None}

    def retranslate(self, terms: Terms, new: Terms) -> Terms:
        # A slider for the Doppler must not wait for a table to be read, or an orbit computed.
        is_slow = terms.keys() & {"paths_file", "track_file", "scenario_carrier"}
        moves_paths = terms.keys() & {*_DISTANCES, "any_profile", "doppler1", "doppler2"}
        if is_slow and not moves_paths and new.keys() <= {"samp_rate", *_DOPPLER}:
            stated = {"samp_rate": terms["samp_rate"], "max_doppler": _terms.max_doppler(terms)}
            return self.arguments | names.given(stated)
        return self.translate(terms)

    def change(self, block: twdp_multipath_cc, changed: Terms) -> None:
        self._refuse_fixed(changed, ["max_doppler", "paths"])
        before = block.max_doppler()
        block.set_max_doppler(changed.get("max_doppler", before))
        try:
            if "paths" in changed:
                block.set_paths(changed["paths"])
        except Exception:
            block.set_max_doppler(before)
            raise


class NoiseMaker(Maker):
    block_type = twdp_awgn_cc
    allowed = frozenset({"samp_rate", "seed", "start_sample", *names.forms_of(*names.NOISE)})
    _LEVELS = "samp_rate", "snr_db", "signal_power", "bandwidth"

    def translate(self, terms: Terms) -> Terms:
        arguments = _terms.noise_arguments(terms)
        return arguments | {"bandwidth": arguments["bandwidth"] or None}

    def change(self, block: twdp_awgn_cc, changed: Terms) -> None:
        self._refuse_fixed(changed, self._LEVELS)
        block.set_levels(*(changed.get(name, getattr(block, name)()) for name in self._LEVELS))
