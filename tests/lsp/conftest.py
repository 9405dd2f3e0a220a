import pytest
from wire import Wire


@pytest.fixture(autouse=True)
def scratch_cache(tmp_path_factory, monkeypatch):
    """Keeps the server's copy of `std` out of the user's own cache."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def raw(gilt):
    """A server that has been sent nothing."""
    with Wire(gilt) as wire:
        yield wire


@pytest.fixture
def wire(raw, tmp_path):
    """An initialized server. It must still end cleanly after the test."""
    capabilities = {
        "textDocument": {
            "publishDiagnostics": {"relatedInformation": True},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        }
    }
    raw.start(capabilities, root=tmp_path)
    yield raw
    assert raw.finish() == 0
