from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def arbiter() -> str:
    """A small spec that is consistent and formatted."""
    return Path(__file__).with_name("arbiter.gil").read_text()
