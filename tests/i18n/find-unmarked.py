#!/usr/bin/env python3
"""Lists text for people that is not marked for translation, and fails if there is any.

Usage: find-unmarked.py [FILE...]    With no files it reads all of src/ and ui/.

In C, a literal counts as text if it has a word in it and goes to a function or property that shows
text. In the window's sources, so does any literal that begins with a capitalised word.
"""

import re
import sys
import xml.parsers.expat
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

MARKERS = {"_", "N_", "C_", "NC_", "V_", "VC_", "g_dngettext", "g_dpgettext2"}
# The functions that show text, and which of their arguments hold it, counting from 0.
SHOWS = {
    r"sp_refuse|sp_fail|g_prefix_error|sp_link_toast|sp_outside_line_say|sp_facts_append": {1},
    r"sp_facts_add(_word|_phrase|_or_none)?": set(range(1, 9)),
    r"g_set_error(_literal)?": {3},
    r"(gtk|adw)_\w+_set_(label|text|markup|(sub)?title|heading|body|description)": {1},
    r"(gtk|adw)_\w+_set_(text_with_mnemonic|tooltip_text|tooltip_markup|placeholder_text)": {1},
    r"gtk_\w+_new_with_(label|mnemonic)|gtk_(label|frame|expander)_new|adw_toast_new": {0},
    r"gtk_string_list_append|g_menu_append(_section|_submenu)?|sp_menu_append_choice": {1},
    r"g_menu_item_new|sp_label_new|sp_view_label|sp_view_paragraph|sp_long_text_new": {0},
    r"sp_label_update|sp_view_set_text|sp_menu_(note|heading)|sp_paragraph_add": {1},
    r"adw_message_dialog_new|sp_alert|sp_view_describe": {1, 2},
    r"adw_message_dialog_add_response|sp_widget_set_names": {2},
    r"gtk_stack_add_titled|sp_icon_button_new": {3},
    r"sp_menu_item": {3, 4},
}
PROPERTIES = {
    "label", "title", "subtitle", "heading", "body", "description", "text", "comments",
    "tooltip-text", "tooltip-markup", "placeholder-text",
}
# What is the same in every language: the programs, their options, models such as duv11, the names
# of registers, keys and fonts, and the text that an example sends to a terminal.
NAMES = re.compile(
    r"[Ss]witchpack(-cli)?|--[a-z]+|\b[a-z]+11\b|^(pc|psw|ion|Escape|Page_|Monospace|Ctrl-S .*)$"
)

TOKEN = re.compile(
    r"""/\*.*?\*/|//[^\n]*|^\#include[^\n]*|'(?:\\.|[^'\\])*'|(?:"(?:\\.|[^"\\])*"\s*)+|\w+|\S""",
    re.S | re.M,
)
NOT_WORDS = re.compile(r"%[-+ #0-9.*$]*[hlz]*[a-zA-Z]?|\\.|<[^>]*>")


@dataclass
class Call:
    name: str
    argument: int = 0
    previous: list[str] = field(default_factory=list)  # The tokens of the argument before.
    tokens: list[str] = field(default_factory=list)

    def shows_text(self) -> bool:
        before = "".join(self.previous).strip()
        if self.name.startswith("g_object_") and before.strip('"') in PROPERTIES:
            return before.startswith('"')
        return before in ("GTK_ACCESSIBLE_PROPERTY_LABEL", "GTK_ACCESSIBLE_PROPERTY_DESCRIPTION") or any(
            self.argument in places and re.fullmatch(names, self.name) for names, places in SHOWS.items()
        )


def has_word(text: str) -> bool:
    return re.search(r"[a-z]{2}", NAMES.sub("", NOT_WORDS.sub(" ", text))) is not None


def is_unmarked(text: str, calls: list[Call], in_window: bool) -> bool:
    if not has_word(text) or any(call.name in MARKERS for call in calls):
        return False
    return calls[-1].shows_text() or (in_window and re.match(r"_?[A-Z]_?[a-z_]+\b", text) is not None)


def scan_c(path: Path) -> Iterator[tuple[int, str]]:
    source = path.read_text(encoding="utf-8")
    calls, last = [Call("")], ""
    for match in TOKEN.finditer(source):
        token = match[0].strip()
        if token.startswith(("/*", "//")):
            continue
        if token.startswith('"') and is_unmarked(token[1:-1], calls, "gui" in path.parts[-4:]):
            yield source.count("\n", 0, match.start()) + 1, token
        if token in "({":
            calls.append(Call(last if token == "(" else ""))
        elif token in ")}":
            calls = calls[:-1] or [Call("")]
        elif token == ",":
            calls[-1] = Call(calls[-1].name, calls[-1].argument + 1, calls[-1].tokens)
        else:
            calls[-1].tokens.append(token)
        last = token


def scan_ui(path: Path) -> Iterator[tuple[int, str]]:
    parser = xml.parsers.expat.ParserCreate()
    found: list[tuple[int, str]] = []
    unmarked = [False]

    def start(tag: str, attributes: dict[str, str]) -> None:
        is_text = attributes.get("name", "").replace("_", "-") in PROPERTIES or (tag, attributes) == ("item", {})
        unmarked.append(is_text and tag != "class" and attributes.get("translatable") not in ("yes", "true"))

    def text(data: str) -> None:
        if unmarked[-1] and has_word(data):
            found.append((parser.CurrentLineNumber, f'"{data}"'))

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: unmarked.pop()
    parser.CharacterDataHandler = text
    parser.Parse(path.read_bytes(), True)
    yield from found


def main(names: list[str]) -> int:
    paths = [Path(name) for name in names] or sorted([*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("ui/*.ui")])
    problems = [
        f"{path}:{line}: {text} is not marked for translation"
        for path in paths
        for line, text in (scan_ui if path.suffix == ".ui" else scan_c)(path)
    ]
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
