"""Reads a running program's windows through AT-SPI, as a screen reader does.

Usage: screen-reader.py PID

Each line of input asks for a reading. That is a line for each control, with its role, name,
description and state between tabs, and then an empty line.
"""

import sys
from collections.abc import Iterator
from typing import Any

import pyatspi
from gi.repository import GLib

Node = Any
# A drop-down or menu button stands for the button inside it.
LEAVES = {"push button", "button", "toggle button", "check box", "radio button", "combo box",
          "text", "spin button", "slider", "page tab", "menu item"}


def state_of(node: Node, role: str) -> str:
    if role == "text":
        text = node.queryText()
        return str(text.getText(0, text.characterCount))
    states = node.getState()
    on = states.contains(pyatspi.STATE_CHECKED) or states.contains(pyatspi.STATE_PRESSED)
    return "on" if on else "off"


def read(node: Node) -> Iterator[str]:
    role = node.getRoleName()
    if role in LEAVES or role == "list item":
        fields = (role, node.name, node.description, state_of(node, role))
        yield "\t".join(" ".join(field.split()) for field in fields)
    if role not in LEAVES:
        # Iterating over the node would ask for its length again at each child.
        for index in range(node.get_child_count()):
            if (child := node.get_child_at_index(index)) is not None:
                yield from read(child)


def main() -> None:
    for _ in sys.stdin:
        while GLib.MainContext.default().iteration(False):
            pass
        for program in pyatspi.Registry.getDesktop(0):
            if program is not None and program.get_process_id() == int(sys.argv[1]):
                program.set_cache_mask(pyatspi.cache.NONE)
                for line in read(program):
                    print(line)
        print(flush=True)


main()
