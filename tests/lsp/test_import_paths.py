"""Completion inside the quotes of an `import`."""

import pytest


@pytest.fixture
def offered(wire, tmp_path):
    """The text after each completion at the `|`, in specs/main.gil."""
    for name in ("common.gil", "specs/main.gil", "specs/doors.gil", "specs/lib/tür.rcat"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("")
    (tmp_path / "specs" / "notes.txt").write_text("")

    def complete(marked, **more):
        text = marked.replace("|", "")
        buffer = wire.open(tmp_path / "specs" / "main.gil", text)
        result = wire.request("textDocument/completion", buffer.params(marked.index("|"), **more))
        edits = [item["textEdit"] for item in result["items"]]
        return [
            text[: edit["range"]["start"]["character"]]
            + edit["newText"]
            + text[edit["range"]["end"]["character"] :]
            for edit in edits
        ]

    return complete


@pytest.mark.parametrize("marked", ['import "|"', 'import "|', 'import "d|x.gil"'])
def test_the_other_specs_below_the_file_are_offered(offered, marked):
    assert offered(marked) == ['import "doors.gil"', 'import "lib/tür.rcat"']


def test_a_typed_folder_is_searched(offered):
    assert offered('import "../c|"')[0] == 'import "../common.gil"'


def test_a_missing_folder_has_nothing(offered):
    assert offered('import "nowhere/|"') == []


@pytest.mark.parametrize("marked", ['import "doors.gil"|', "signal a /|"])
def test_a_quote_or_slash_elsewhere_opens_no_list(offered, marked):
    assert offered(marked, context={"triggerKind": 2, "triggerCharacter": marked[-2]}) == []
