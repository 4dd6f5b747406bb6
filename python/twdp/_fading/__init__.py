"""Running a recording through a channel: the work behind `twdp fade`."""
