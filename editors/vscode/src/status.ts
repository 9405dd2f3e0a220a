// The status bar's item: what the server has concluded about the active spec.

import { Disposable, StatusBarAlignment, ThemeColor, window, workspace } from "vscode";
import { isSpec } from "./documents";
import { Status } from "./protocol";
import { Server } from "./server";

interface Look {
  text: string;
  tooltip: string;
  command?: string;
  background?: "error" | "warning";
}

const showProblems = "workbench.actions.view.problems";

const down: Look = {
  text: "$(debug-disconnect) gilt: not running",
  tooltip: "Click to start the server.",
  command: "gilt.restartServer",
  background: "error",
};

function counts({ errors, warnings }: Status): string[] {
  const phrase = (count: number, noun: string) =>
    count === 0 ? [] : [`${count} ${noun}${count === 1 ? "" : "s"}`];
  return [...phrase(errors, "error"), ...phrase(warnings, "warning")];
}

function lookOf(status: Status | undefined): Look {
  switch (status?.state) {
    case undefined:
    case "checking":
      return { text: "$(sync~spin) gilt: checking", tooltip: "The solver is at work." };
    case "consistent":
      return {
        text: `$(check) gilt: ${["consistent", ...counts(status)].join(", ")}`,
        tooltip: "Some run satisfies all assumptions and requirements together.",
        command: "gilt.showPreview",
      };
    case "problems": {
      const worst = status.errors > 0 ? "error" : "warning";
      return {
        text: `$(${worst}) gilt: ${counts(status).join(", ") || "problems"}`,
        tooltip: "Click to list the problems.",
        command: showProblems,
        background: worst,
      };
    }
    case "undecided":
      return {
        text: "$(question) gilt: undecided",
        tooltip: "Some checks have no answer. A larger gilt.budget may decide them.",
        command: showProblems,
        background: "warning",
      };
  }
}

export function createStatusItem(server: Server): Disposable {
  const item = window.createStatusBarItem("status", StatusBarAlignment.Left);
  item.name = "gilt";

  function update(): void {
    const document = window.activeTextEditor?.document;
    if (document === undefined || !isSpec(document)) {
      item.hide();
      return;
    }
    const look = server.isDown ? down : lookOf(server.statusOf(document));
    item.text = look.text;
    item.tooltip = look.tooltip;
    item.command = look.command;
    item.backgroundColor =
      look.background && new ThemeColor(`statusBarItem.${look.background}Background`);
    item.show();
  }

  update();
  return Disposable.from(
    item,
    server.onDidChange(update),
    window.onDidChangeActiveTextEditor(update),
    // Changing a document's language opens it anew.
    workspace.onDidOpenTextDocument(update),
  );
}
