"""What `gilt check` says of a text."""

import json
import subprocess


def check(gilt: str, spec: str, *flags: str) -> dict:
    command = [gilt, "check", *flags, "--format", "json", "-"]
    result = subprocess.run(command, input=spec, capture_output=True, text=True, check=False)
    return json.loads(result.stdout)["files"][0]


def verdicts(gilt: str, spec: str) -> list[str]:
    """The verdict of each item, in order."""
    return [item["verdict"] for item in check(gilt, spec, "--verdicts-only")["items"]]
