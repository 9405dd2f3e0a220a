// Which documents the server sees. An old version in a diff, for one, is only highlighted.

import { languages, TextDocument } from "vscode";

export const documentSelector = [
  { scheme: "file", language: "gilt" },
  { scheme: "untitled", language: "gilt" },
];

export function isSpec(document: TextDocument): boolean {
  return languages.match(documentSelector, document) > 0;
}
