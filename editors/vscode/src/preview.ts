// The side panel that draws the item under the cursor. It keeps its last picture while the cursor
// is between items or an item is half typed. The page's own script is webview.ts.

import { randomBytes } from "node:crypto";
import {
  CancellationTokenSource,
  Disposable,
  TextEditor,
  Uri,
  ViewColumn,
  Webview,
  WebviewPanel,
  window,
  workspace,
} from "vscode";
import { Position } from "vscode-languageclient/node";
import { isSpec } from "./documents";
import { previewRequest } from "./protocol";
import { Server } from "./server";

/** Long enough that a held key does not ask for a picture of every position. */
const settleMs = 60;

function page(webview: Webview, extension: Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const address = (path: string) => webview.asWebviewUri(Uri.joinPath(extension, path)).toString();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `style-src 'nonce-${nonce}'`,
    `script-src 'nonce-${nonce}'`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<link rel="stylesheet" nonce="${nonce}" href="${address("media/preview.css")}">
</head>
<body>
<main><p class="empty">Put the cursor in a requirement to see it drawn here.</p></main>
<script nonce="${nonce}" src="${address("out/webview.js")}"></script>
</body>
</html>`;
}

export class Preview implements Disposable {
  private readonly subscriptions: Disposable;
  private panel: WebviewPanel | undefined;
  private target: { uri: string; position: Position } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    private readonly extension: Uri,
  ) {
    this.subscriptions = Disposable.from(
      window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.follow(textEditor);
      }),
      workspace.onDidChangeTextDocument(({ document }) => {
        if (isSpec(document)) {
          this.schedule();
        }
      }),
      server.onDidChange(() => {
        this.schedule();
      }),
    );
  }

  /** A code lens gives the place to draw; otherwise it is the cursor's. */
  show(uri?: unknown, position?: unknown): void {
    this.panel ??= this.createPanel();
    this.panel.reveal(undefined, true);
    if (typeof uri === "string" && Position.is(position)) {
      this.target = { uri, position };
      this.schedule();
    } else {
      this.follow(window.activeTextEditor);
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  private createPanel(): WebviewPanel {
    const panel = window.createWebviewPanel(
      "gilt.preview",
      "Preview",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        localResourceRoots: ["media", "out"].map((folder) => Uri.joinPath(this.extension, folder)),
      },
    );
    // The page says when it is ready, which it is again each time that its tab is uncovered.
    panel.webview.onDidReceiveMessage(() => {
      this.schedule();
    });
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = page(panel.webview, this.extension);
    return panel;
  }

  private follow(editor: TextEditor | undefined): void {
    if (editor !== undefined && isSpec(editor.document)) {
      const { line, character } = editor.selection.active;
      this.target = { uri: editor.document.uri.toString(), position: { line, character } };
      this.schedule();
    }
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.panel?.visible) {
      this.timer = setTimeout(() => void this.refresh(), settleMs);
    }
  }

  private async refresh(): Promise<void> {
    const client = this.server.client;
    if (client === undefined || this.target === undefined) {
      return;
    }
    this.request?.cancel();
    const { token } = (this.request = new CancellationTokenSource());
    const params = { textDocument: { uri: this.target.uri }, position: this.target.position };
    // A request fails when an edit overtakes it, and that edit brings the next.
    const picture = await client.sendRequest(previewRequest, params, token).catch(() => null);
    if (picture !== null && this.panel !== undefined && !token.isCancellationRequested) {
      this.panel.title = `Preview: ${picture.item}`;
      await this.panel.webview.postMessage(picture);
    }
  }
}
