"""Runs `gilt monitor` on a spec and a log that are given as text."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Report:
    status: int
    output: str
    errors: str

    @property
    def items(self) -> dict[str, dict]:
        return {item["name"]: item for item in json.loads(self.output)["items"]}

    @property
    def verdicts(self) -> dict[str, str | int]:
        """The row of each violation, and the verdict of each other item."""
        return {name: item.get("row", item["verdict"]) for name, item in self.items.items()}


@dataclass
class Bench:
    gilt: str
    folder: Path

    def run(self, *words: str) -> Report:
        done = subprocess.run(
            [self.gilt, *words], cwd=self.folder, capture_output=True, text=True, check=False
        )
        return Report(done.returncode, done.stdout, done.stderr)

    def monitor(self, spec: str, log: str | bytes, *options: str) -> Report:
        (self.folder / "spec.gil").write_text(spec, encoding="utf-8")
        (self.folder / "log").write_bytes(log.encode() if isinstance(log, str) else log)
        return self.run("monitor", "--format", "json", *options, "spec.gil", "log")
