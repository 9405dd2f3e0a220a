"""Large documents, up to and past the limits, within 2 GB of address space."""

import pytest
from monkey import AT_CURSOR
from wire import Wire, position

DOCUMENTS = {
    "deep": lambda: "signal a\nrequire A: " + "always not " * 4990 + "a",
    "too deep": lambda: "signal a\nrequire A: " + "(" * 100_000 + "a",
    "nested groups": lambda: (
        "require A: chart once { "
        + "".join(f"group g{number} {{ " for number in range(2000))
        + "initial optional n"
        + "}" * 2001
    ),
    "many instances": lambda: "signal a(1..50000)\nrequire A(n: 1..50000): always a(n)",
    "one long line": lambda: "signal é require A: é" + " or é" * 20_000,
    "too long": lambda: "signal a" + " " * (17 << 20),
    "long import": lambda: 'import "' + "a/" * 100_000 + '"',
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_every_request_is_answered(gilt, tmp_path, within_2_gb, name):
    with Wire(gilt, preexec_fn=within_2_gb) as wire:
        hierarchy = {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}
        wire.start({"textDocument": hierarchy}, root=tmp_path, budget=0.2)
        buffer = wire.open(tmp_path / "a.gil", DOCUMENTS[name]())
        place = position(buffer.text, len(buffer.text))
        whole = {"start": position(buffer.text, 0), "end": place}
        params = buffer.params(position=place, range=whole, positions=[place], newName="other")
        for method in dict.fromkeys(AT_CURSOR):
            response = wire.response(wire.ask(method, params))
            assert "result" in response or "ename" in method
        assert ("limit" in {found["code"] for found in buffer.settled()}) == name.startswith("too")
        assert wire.finish() == 0


def test_a_picture_does_not_depend_on_earlier_edits(wire, tmp_path):
    channel = "signal a{0}, b{0}\nrequire R{0}: whenever a{0} and power: eventually b{0}\n"
    text = "signal power\n" + "".join(channel.format(number) for number in range(120))
    text += "possible Busy: eventually (a1 or a2 or a3)\n"
    pictures = set()
    for turn, earlier in enumerate(["never (a1 or a2)", "never (a2 or a3)"]):
        # Its runs stay in the server's cache, and also fit the text without it.
        buffer = wire.open(tmp_path / "large.gil", f"{text}require Earlier: {earlier}\n")
        buffer.settled()
        # A signal that stays idle and is not drawn keeps the two final questions apart.
        buffer.replace(earlier, f"whenever power and spare{turn}: b0\nsignal spare{turn}")
        buffer.settled()
        pictures.add(wire.request("textDocument/hover", buffer.params("Busy"))["contents"]["value"])
        buffer.close()
    assert len(pictures) == 1


def test_a_selection_nests_no_deeper_than_clients_can_read(wire, tmp_path):
    text = "signal a\nrequire A: " + "(" * 150 + "a" + ")" * 150
    buffer = wire.open(tmp_path / "deep.gil", text)
    params = buffer.params(positions=[position(text, text.rindex("a"))])
    [selection] = wire.request("textDocument/selectionRange", params)
    levels = 1
    while selection := selection.get("parent"):
        levels += 1
    assert levels == 100
