"""What every whole-program test shares."""

import os
import resource
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def gilt() -> str:
    """The absolute path of the program under test: $GILT, or build/gilt."""
    path = Path(os.environ.get("GILT", ROOT / "build" / "gilt")).resolve()
    if not path.is_file():
        pytest.exit(f"{path} does not exist. Build it with server/run, or set GILT.", returncode=2)
    return str(path)


@pytest.fixture(scope="session")
def root() -> Path:
    """The top of the checkout."""
    return ROOT


@pytest.fixture(scope="session")
def within_2_gb():
    """A `preexec_fn` that limits the address space, unless a sanitizer needs its terabytes."""
    if os.environ.get("GILT_SANITIZED"):
        return None
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
