"""The engine on arrays: the channel, the flat fader's gains, and noise."""
