import pytest
from flowgraphs import describe, opened


@pytest.fixture
def dialog(companion_platform, tmp_path):
    held = []  # a block refers only weakly to its flowgraph

    def fill_in(block_id, entered):
        description = describe("entered", block_id, entered)
        held.append(opened(companion_platform, description, tmp_path / "entered.grc"))
        return held[-1].get_block("channel")

    return fill_in
