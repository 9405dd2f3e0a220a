from pathlib import Path

import pytest
from monitoring import Bench


@pytest.fixture
def bench(gilt: str, tmp_path: Path) -> Bench:
    return Bench(gilt, tmp_path)
