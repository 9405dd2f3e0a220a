"""A real Neovim, driven by keys and read from its screen."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import pynvim

PATIENCE_SECONDS = 120

SCREEN = """
vim.cmd("redraw")
local rows = {}
for row = 1, vim.o.lines do
  local cells = {}
  for column = 1, vim.o.columns do cells[column] = vim.fn.screenstring(row, column) end
  rows[row] = table.concat(cells):gsub("%s+$", "")
end
return table.concat(rows, "\\n")
"""


class Neovim:
    def __init__(self, program: str, home: Path, init: str, environment: dict | None = None):
        """Starts `program` in the folder `home`, with `init` as the user's whole init.lua."""
        (home / "init.lua").write_text(init)
        scratch = {
            f"XDG_{kind}_HOME": home / ".xdg" for kind in ("CONFIG", "DATA", "STATE", "CACHE")
        }
        # A gilt that is installed on this machine must stay out of it.
        variables = scratch | {"XDG_DATA_DIRS": os.devnull} | (environment or {})
        command = ["env", *(f"{name}={value}" for name, value in variables.items()), program]
        options = ["--embed", "-n", "-u", str(home / "init.lua"), "--cmd", f"cd {home}"]
        self.api = pynvim.attach("child", argv=command + options)
        self.api.ui_attach(140, 70)

    def close(self) -> None:
        self.api.input("<Esc><C-\\><C-N>:qall!<CR>")
        self.api.close()

    def type(self, keys: str) -> None:
        self.api.input(keys)

    def lua(self, expression: str):
        return self.api.exec_lua(f"return {expression}")

    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.api.current.buffer)

    def screen(self) -> str:
        return self.api.exec_lua(SCREEN)

    def diagnostics(self) -> list[dict]:
        return self.lua("vim.diagnostic.get(0)")

    def codes(self) -> list[str]:
        return [diagnostic["code"] for diagnostic in self.diagnostics()]

    def status(self) -> str:
        return self.lua("require('gilt').status()")

    def wait_for(self, condition: Callable):
        """Returns the condition's first true value."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (value := condition()):
            assert time.monotonic() < deadline, f"still waiting, at:\n{self.screen()}"
            time.sleep(0.02)
        return value

    def wait_for_status(self, status: str) -> None:
        self.wait_for(lambda: self.status() == f"gilt: {status}")

    def wait_for_screen(self, text: str) -> str:
        return self.wait_for(lambda: text in (screen := self.screen()) and screen)

    def open(self, name: str) -> None:
        self.api.command(f"edit {name}")

    def go_to(self, text: str) -> None:
        """Puts the cursor on the first place that reads `text`."""
        self.api.current.window.cursor = (1, 0)
        assert self.api.funcs.search(f"\\V\\C{text}", "c"), f"no {text} in:\n{self.text()}"

    def type_at_prompt(self, keys: str, answer: str) -> None:
        """Types `keys`, and answers the question that they lead to."""
        self.type(keys)
        self.wait_for(lambda: self.api.api.get_mode()["mode"] in ("c", "r"))
        self.type(f"<C-U>{answer}<CR>")
