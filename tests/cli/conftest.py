import json
import os
import subprocess

import pytest


class Shell:
    """Runs gilt in a scratch folder."""

    def __init__(self, gilt, folder):
        self.gilt, self.folder = gilt, folder

    def write(self, name: str, content: str | bytes):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *arguments: str, stdin: str = "", env=None, **more):
        """Output is decoded strictly, so that invalid UTF-8 fails any test."""
        inherited = {name: value for name, value in os.environ.items() if "COLOR" not in name}
        result = subprocess.run(
            [self.gilt, *arguments],
            input=stdin.encode(),
            cwd=self.folder,
            env={**inherited, **(env or {})},
            timeout=200,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more},
        )
        result.stdout = (result.stdout or b"").decode()
        result.stderr = (result.stderr or b"").decode()
        assert result.returncode in range(4), result.stderr
        return result

    def check(self, content: str | bytes, *options: str, **more):
        self.write("spec.gil", content)
        return self.run("check", *options, "spec.gil", **more)

    def checked(self, content: str | bytes, *options: str, **more) -> dict:
        """The file's entry in the JSON."""
        result = self.check(content, "--format=json", *options, **more)
        assert not result.stderr
        [entry] = json.loads(result.stdout)["files"]
        return entry


@pytest.fixture
def shell(gilt, tmp_path) -> Shell:
    return Shell(gilt, tmp_path)
