"""What both faders have beyond twdp.Channel: a log, and control by tags and clocks."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from twdp import ChannelWarning

if TYPE_CHECKING:
    from .._native import FaderMethods
else:
    FaderMethods = object  # a class of the extension supplies them


class FadingBlock(FaderMethods):
    def _log(self, doubts: Iterable[tuple[str, str]]) -> None:
        for doubt in doubts:
            self._raise_doubt(doubt)

    def _warnings(self) -> list[ChannelWarning]:
        """What the judge has logged of this block's settings."""
        return [ChannelWarning(*doubt) for doubt in self._doubts()]

    def redraw_tag(self) -> str:
        """The key of the tag that starts a new realization. It is empty if there is none."""
        return self._redraw_tag()

    def set_redraw_tag(self, key: str | None) -> None:
        """Start an independent realization at each tag with this `key`. None or "" ends that."""
        self._set_redraw_tag(key)

    def follow_rx_time(self) -> bool:
        """Whether rx_time tags are followed."""
        return self._follow_rx_time()

    def set_follow_rx_time(self, follow: bool) -> None:
        """If `follow` is true, move the channel on over the gaps that rx_time tags reveal."""
        self._set_follow_rx_time(follow)

    def follow_tx_time(self) -> bool:
        """Whether tx_time tags are followed."""
        return self._follow_tx_time()

    def set_follow_tx_time(self, follow: bool) -> None:
        """If `follow` is true, move the channel on to the time of each tx_time tag."""
        self._set_follow_tx_time(follow)

    def follow_clock(self) -> bool:
        """Whether the computer's clock is followed."""
        return self._follow_clock()

    def set_follow_clock(self, follow: bool) -> None:
        """If `follow` is true, move the channel on between packets by the computer's clock.

        A packet starts at the multipath block's `burst_tag`, and otherwise at any length tag,
        tx_sob tag or redraw tag. It meets the channel of the time at which it reaches the block,
        or follows the packet before it if that one is still on the air. In a stream with no such
        tags, a pause of 20 ms or more is a gap. Once an rx_time or tx_time tag has been followed,
        the tags rule. Runs that follow the clock do not repeat exactly.
        """
        self._set_follow_clock(follow)
