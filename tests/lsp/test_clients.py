"""Every feature through pytest-lsp, a client of others' making, with real editors' capabilities.

pytest-lsp warns when a response goes beyond the capabilities, and here that fails the test.
"""

import asyncio
from dataclasses import dataclass
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path
from specs import CONFLICTING, CONSISTENT
from wire import position

pytestmark = pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")

CHART = """\
import std
import "library.gil"
type Mode = Idle | Busy
signal mode: Mode
event start, stop

let busy_at(floor: 1..3, state: Mode) = at(floor) and mode == state

require Serve: from start to stop: eventually busy_at(1, Busy)
require Cycle: chart everytime {
  initial optional Waiting { on start -> Working }
  required Working {
    on stop -> Done
  }
  optional Done
}
require Quiet: absence(at(3))
"""


@dataclass
class Editor:
    """A client with one open document."""

    client: pytest_lsp.LanguageClient
    path: Path
    text: str = ""
    version: int = 0

    @property
    def document(self) -> types.TextDocumentIdentifier:
        return types.TextDocumentIdentifier(self.path.as_uri())

    def at(self, needle: str, shift: int = 0) -> types.Position:
        return types.Position(**position(self.text, self.text.index(needle) + shift))

    def whole(self) -> types.Range:
        return types.Range(types.Position(0, 0), self.at("", len(self.text)))

    def offset(self, place: types.Position) -> int:
        return sum(map(len, self.text.splitlines(True)[: place.line])) + place.character

    def under(self, span: types.Range) -> str:
        return self.text[self.offset(span.start) : self.offset(span.end)]

    def open(self, text: str) -> None:
        self.text = text
        item = types.TextDocumentItem(self.document.uri, "gil", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def apply(self, edits: list[types.TextEdit]) -> None:
        changes = []
        for edit in reversed(edits):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            self.text = self.text[:start] + edit.new_text + self.text[end:]
            changes.append(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.document.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))

    async def until(self, *codes: str) -> list[types.Diagnostic]:
        async with asyncio.timeout(30):
            while True:
                found = self.client.diagnostics.get(self.document.uri)
                if found is not None and sorted(each.code for each in found) == sorted(codes):
                    return found
                await asyncio.sleep(0.005)

    async def ask(self, method: str, params):
        return await self.client.protocol.send_request_async(method, params)


def edits_by_uri(edit: types.WorkspaceEdit) -> dict[str, list[types.TextEdit]]:
    if edit.changes is not None:
        return edit.changes
    return {change.text_document.uri: change.edits for change in edit.document_changes}


@pytest.fixture(params=["visual-studio-code", "neovim@v0.7", "neovim@v0.11"])
async def editor(request, gilt, tmp_path):
    client = pytest_lsp.make_test_lsp_client()
    for method in (
        types.CLIENT_REGISTER_CAPABILITY,
        types.WORKSPACE_CODE_LENS_REFRESH,
        types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
        types.WORKSPACE_INLAY_HINT_REFRESH,
    ):
        client.feature(method)(lambda params: None)
    await client.start_io(gilt, "lsp")
    (tmp_path / "library.gil").write_text("/// Where the car is.\nsignal at(1..3)\n")
    capabilities = pytest_lsp.client_capabilities(request.param)
    client.offer = (
        await client.initialize_session(
            types.InitializeParams(capabilities, root_uri=tmp_path.as_uri())
        )
    ).capabilities
    yield Editor(client, tmp_path / "main.gil")
    await client.shutdown_session()
    await client.stop()
    assert client._server.returncode == 0


async def fix_first(editor: Editor, diagnostic: types.Diagnostic) -> None:
    cursor = types.Range(diagnostic.range.start, diagnostic.range.start)
    params = types.CodeActionParams(editor.document, cursor, types.CodeActionContext([diagnostic]))
    best = (await editor.ask(types.TEXT_DOCUMENT_CODE_ACTION, params))[0]
    assert (best.kind, best.diagnostics[0].code) == ("quickfix", diagnostic.code)
    editor.apply(edits_by_uri(best.edit)[editor.document.uri])


async def test_a_conflict_is_shown_explained_and_fixed(editor):
    editor.open(CONFLICTING)
    [conflict] = await editor.until("conflict")
    assert (conflict.severity, conflict.source) == (types.DiagnosticSeverity.Error, "gilt")
    assert "Shut" in [editor.under(note.location.range) for note in conflict.related_information]
    hover = await editor.ask(
        types.TEXT_DOCUMENT_HOVER, types.HoverParams(editor.document, editor.at("Opens"))
    )
    assert hover.contents.kind == types.MarkupKind.Markdown
    assert "```" in hover.contents.value
    await fix_first(editor, conflict)
    while "conflict" in [found.code for found in editor.client.diagnostics[editor.document.uri]]:
        await asyncio.sleep(0.005)


async def test_slips_have_quick_fixes(editor):
    editor.open("signal a, brake\nrequire A: always (a && brak)\nlet b = brake\n")
    await fix_first(editor, (await editor.until("syntax"))[0])
    await fix_first(editor, (await editor.until("unknown-name"))[0])
    assert editor.text == "signal a, brake\nrequire A: always (a and brake)\nlet b = brake\n"
    await editor.until()


async def test_names_lead_across_files(editor):
    editor.open(CHART)
    library = editor.path.with_name("library.gil").as_uri()
    place = editor.document, editor.at("at(3)")
    [target] = await editor.ask(types.TEXT_DOCUMENT_DEFINITION, types.DefinitionParams(*place))
    assert (target.target_uri if isinstance(target, types.LocationLink) else target.uri) == library
    hover = await editor.ask(types.TEXT_DOCUMENT_HOVER, types.HoverParams(*place))
    assert "Where the car is." in hover.contents.value
    uses = await editor.ask(
        types.TEXT_DOCUMENT_REFERENCES, types.ReferenceParams(types.ReferenceContext(True), *place)
    )
    assert sorted(use.uri for use in uses) == [library, editor.document.uri, editor.document.uri]
    marks = await editor.ask(
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, types.DocumentHighlightParams(*place)
    )
    assert [editor.under(mark.range) for mark in marks] == ["at", "at"]
    std, own = await editor.ask(
        types.TEXT_DOCUMENT_DOCUMENT_LINK, types.DocumentLinkParams(editor.document)
    )
    assert own.target == library
    assert "let absence" in Path(to_fs_path(std.target)).read_text()


async def test_rename_reaches_closed_importers_and_refuses_collisions(editor):
    closed = editor.path.with_name("closed.gil")
    closed.write_text('import "main.gil"\npossible P: eventually grant\n')
    editor.open(CONSISTENT)
    place = editor.document, editor.at("grant")
    name = await editor.ask(types.TEXT_DOCUMENT_PREPARE_RENAME, types.PrepareRenameParams(*place))
    assert name.placeholder == editor.under(name.range) == "grant"
    with pytest.raises(JsonRpcException, match="request"):
        await editor.ask(types.TEXT_DOCUMENT_RENAME, types.RenameParams(*place, "request"))
    edits = edits_by_uri(
        await editor.ask(types.TEXT_DOCUMENT_RENAME, types.RenameParams(*place, "ack"))
    )
    assert len(edits[closed.as_uri()]) == 1
    editor.apply(edits[editor.document.uri])
    assert editor.text == CONSISTENT.replace("grant\n", "ack\n")


async def test_help_while_typing(editor):
    editor.open(CHART + "require Next: busy_at(1, Id")
    end = editor.whole().end
    completions = await editor.ask(
        types.TEXT_DOCUMENT_COMPLETION, types.CompletionParams(editor.document, end)
    )
    [idle] = [item for item in completions.items if item.label == "Idle"]
    assert editor.under(idle.text_edit.range) == "Id"
    signatures = await editor.ask(
        types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpParams(editor.document, end)
    )
    [signature] = signatures.signatures
    active = signature.parameters[signatures.active_parameter].label
    assert (active if isinstance(active, str) else signature.label[slice(*active)]) == "state: Mode"

    blank = types.CompletionParams(editor.document, editor.at("\n\nlet", 1))
    completions = await editor.ask(types.TEXT_DOCUMENT_COMPLETION, blank)
    takes_snippets = editor.client.capabilities.text_document.completion.completion_item
    has_snippets = any("$" in item.text_edit.new_text for item in completions.items)
    assert has_snippets == takes_snippets.snippet_support


async def test_structure(editor):
    editor.open(CHART)
    symbols = await editor.ask(
        types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams(editor.document)
    )
    [cycle] = [symbol for symbol in symbols if symbol.name == "Cycle"]
    assert [node.name for node in cycle.children] == ["Waiting", "Working", "Done"]
    found = await editor.ask(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("cyc"))
    assert (found[0].name, found[0].location.uri) == ("Cycle", editor.document.uri)
    folds = await editor.ask(
        types.TEXT_DOCUMENT_FOLDING_RANGE, types.FoldingRangeParams(editor.document)
    )
    assert {editor.at("require Cycle").line, editor.at("required").line} <= {
        fold.start_line for fold in folds
    }
    [selection] = await editor.ask(
        types.TEXT_DOCUMENT_SELECTION_RANGE,
        types.SelectionRangeParams(editor.document, [editor.at("state\n", 1)]),
    )
    assert editor.under(selection.range) == "state"
    assert editor.under(selection.parent.range) == "mode == state"


async def test_decoration(editor):
    editor.open(CHART)
    tokens = await editor.ask(
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensParams(editor.document)
    )
    legend, painted = editor.client.offer.semantic_tokens_provider.legend, set()
    line = column = 0
    for index in range(0, len(tokens.data), 5):
        down, right, length, kind, _ = tokens.data[index : index + 5]
        line, column = line + down, right + (0 if down else column)
        painted.add((CHART.splitlines()[line][column : column + length], legend.token_types[kind]))
    assert {("stop", "event"), ("Busy", "enumMember"), ("floor", "parameter")} <= painted

    params = types.InlayHintParams(editor.document, editor.whole())
    assert await editor.ask(types.TEXT_DOCUMENT_INLAY_HINT, params)
    editor.client.set_configuration({"inlayHints": False}, section="gilt")
    pulls = editor.client.capabilities.workspace.configuration
    editor.client.workspace_did_change_configuration(
        types.DidChangeConfigurationParams(None if pulls else {"gilt": {"inlayHints": False}})
    )
    while await editor.ask(types.TEXT_DOCUMENT_INLAY_HINT, params):
        await asyncio.sleep(0.005)


async def test_lenses_give_verdicts(editor):
    editor.open(CONSISTENT + "signal on(1..3)\nprove Some(n: 1..3): n < 3 or on(n)\n")
    titles = ["checking…"]
    while "checking…" in titles:
        params = types.CodeLensParams(editor.document)
        lenses = await editor.ask(types.TEXT_DOCUMENT_CODE_LENS, params)
        titles = [lens.command.title for lens in lenses]
    assert [editor.under(lens.range) for lens in lenses] == ["Respond", "Busy", "Some"]
    assert titles == ["satisfiable", "possible", "1 refuted, 2 proved"]
    assert {lens.command.command for lens in lenses} == {""}


async def test_formatting(editor):
    editor.open("signal   a ,b\nsignal   c\n")
    options = types.FormattingOptions(2, True)
    second = types.Range(editor.at("signal   c"), editor.at("c\n", 1))
    params = types.DocumentRangeFormattingParams(editor.document, second, options)
    editor.apply(await editor.ask(types.TEXT_DOCUMENT_RANGE_FORMATTING, params))
    assert editor.text == "signal   a ,b\nsignal c\n"
    params = types.DocumentFormattingParams(editor.document, options)
    editor.apply(await editor.ask(types.TEXT_DOCUMENT_FORMATTING, params))
    assert editor.text == "signal a, b\nsignal c\n"
    assert not await editor.ask(types.TEXT_DOCUMENT_FORMATTING, params)
