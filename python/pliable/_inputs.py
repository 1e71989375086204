"""Writes graphs, links and options as the files and flags that the command reads."""
from __future__ import annotations

import contextlib
import datetime
import decimal
import json
import numbers
import os
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

from ._command import InputError

if TYPE_CHECKING:
    import networkx

Source = Union["networkx.Graph", str, "os.PathLike[str]"]
Pairs = Union[str, "os.PathLike[str]", Iterable[Any]]
Row = tuple[Any, ...]  # two nodes, and perhaps a value

# The options that take pairs of nodes, with the names under which a dictionary may hold a pair's value.
VALUE_NAMES = {"links": ("cost", "weight"), "pairs": ("connectivity",), "cover": ("cost",)}


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_graph(value: object) -> bool:
    """Tells a NetworkX graph without importing NetworkX, which is slow."""
    return all(hasattr(value, name) for name in ("nodes", "edges", "is_directed"))


def as_text(value: object) -> str:
    """Writes a number with all its digits. What is no number stays text, for the command to refuse."""
    if isinstance(value, (bool, str, decimal.Decimal, numbers.Integral)):
        return str(value)
    if isinstance(value, numbers.Rational):
        return str(decimal.Decimal(int(value.numerator)) / int(value.denominator))
    if isinstance(value, numbers.Real) or getattr(value, "shape", None) == ():  # the latter is a NumPy scalar
        return str(value)
    return "" if value is None else f"<{type(value).__name__}>"


def rows_of(given: Any, what: str, value_names: tuple[str, ...]) -> list[Row]:
    """Takes pairs or triples from a list, a dictionary, a graph or a DataFrame."""
    if is_graph(given):
        given = given.edges(data=True)
    elif hasattr(given, "itertuples"):
        given = given.itertuples(index=False)
    elif isinstance(given, Mapping):
        given = [(*_as_row(ends, what)[:2], value) for ends, value in given.items()]
    elif not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of (u, v) or (u, v, {value_names[0]}), not {given!r}")
    rows = []
    for item in given:
        row = _as_row(item, what)
        if len(row) == 3 and isinstance(row[2], Mapping):
            values = [row[2][name] for name in value_names if name in row[2]]
            row = (*row[:2], *values[:1])
        rows.append(row)
    return rows


def _as_row(item: Any, what: str) -> Row:
    row = tuple(item) if isinstance(item, Iterable) and not isinstance(item, str) else ()
    if len(row) not in (2, 3):
        raise InputError(f"{what}: {item!r} is not two nodes, or two nodes and a number")
    return row


def with_lists(options: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the options with each collection of pairs as a list, which can be read more than once."""
    listed = dict(options)
    for name, value_names in VALUE_NAMES.items():
        value = options.get(name)
        if value is not None and not is_path(value):
            listed[name] = rows_of(value, name, value_names)
    return listed


def _option_text(name: str, value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if name == "time_limit" and isinstance(value, numbers.Real):
        value = f"{float(value):f}s"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if not isinstance(value, (str, numbers.Number)):
        raise InputError(f"{name} must be a number or a string, not {value!r}")
    return str(as_text(value))


class Inputs:
    """A source and its options, as the command takes them. The files are written into a folder."""

    def __init__(self, source: Source, options: Mapping[str, Any], folder: str) -> None:
        self.nodes: list[Hashable] | None = None  # the caller's own, if it gave a graph
        self.name = ""
        self.options = with_lists(options)
        self._folder = folder
        self._ids: dict[Hashable, str] = {}
        self._lines: dict[str, list[tuple[str, object]]] = {}  # what each line of each file stands for
        if is_graph(source):
            self.source = self._write_graph(source)
        elif source == "-":
            raise InputError("standard input is no source here; give a graph, a file or a generator")
        elif is_path(source):
            self.source = os.fspath(source)
        else:
            raise InputError(f"expected a NetworkX graph, a file or a generator, not a {type(source).__name__}")
        self.settings: dict[str, str] = {}  # by the names of the command's flags
        for name, value in self.options.items():
            if name in VALUE_NAMES and isinstance(value, list):
                value = self._write_pairs(name, value)
            if value is not None:
                self.settings[name.replace("_", "-")] = _option_text(name, value)

    @property
    def flags(self) -> list[str]:
        return [f"--{name}={text}" for name, text in self.settings.items()]

    def _write_graph(self, graph: networkx.Graph) -> str:
        self.nodes, self.name = list(graph), str(graph.name)
        if not self.nodes:
            raise InputError("the graph has no nodes")
        labels = [str(node).encode("utf-8", "replace").decode() for node in self.nodes]
        # No id is also a label, so that a file of the caller's can name the nodes as they are printed.
        prefix = "n"
        while any(label.strip().startswith(prefix) for label in labels):
            prefix += "_"
        self._ids = {node: f"{prefix}{number}" for number, node in enumerate(self.nodes)}
        nodes = [{**_attributes(graph.nodes[node]), "id": self._ids[node], "label": label}
                 for node, label in zip(self.nodes, labels)]
        edges = list(graph.edges(data=True))
        links = [{**_attributes(data), "source": self._ids[u], "target": self._ids[v]} for u, v, data in edges]
        start = f'{{"written_by_pliable": true, "directed": {json.dumps(graph.is_directed())}, "nodes": ['
        lines = [start, *_json_lines(nodes), '], "links": [', *_json_lines(links), "]}"]
        meanings = [("graph", ""), *(("node", node) for node in self.nodes),
                    ("graph", ""), *(("edge", edge[:2]) for edge in edges)]
        return self._write("graph.json", lines, meanings)

    def _write_pairs(self, name: str, rows: list[Row]) -> str:
        if name == "cover":
            rows = [row[:2] for row in rows]
        width = len(rows[0]) if rows else 3
        lines = [",".join(["source", "target", VALUE_NAMES[name][0]][:width])]
        for row in rows:
            if len(row) != width:
                raise InputError(f"{name}: of {rows[0]!r} and {row!r}, only one has a {VALUE_NAMES[name][0]}")
            if width == 3 and isinstance(row[2], (str, bytes)):
                raise InputError(f"{name} {row!r}: the {VALUE_NAMES[name][0]} is text, and not a number")
            cells = [self._cell(node, name) for node in row[:2]]
            lines.append(",".join(cells + [as_text(value) for value in row[2:]]))
        return self._write(f"{name}.csv", lines, [(name, ""), *((name, row) for row in rows)])

    def _cell(self, node: Hashable, what: str) -> str:
        if self.nodes is None:
            return _quoted(str(node))
        try:
            return self._ids[node]
        except (KeyError, TypeError):
            raise InputError(f"{what}: the graph has no node {node!r}") from None

    def _write(self, name: str, lines: list[str], meanings: list[tuple[str, Any]]) -> str:
        path = Path(self._folder, name)
        path.write_text("\n".join(lines) + "\n", "utf-8")
        self._lines[str(path)] = meanings
        return str(path)

    def explain(self, message: str) -> str:
        """Puts the caller's objects in the place of our files and their lines, which the caller has never seen."""
        for path, meanings in self._lines.items():
            def meaning(match: re.Match[str]) -> str:
                kind, thing = meanings[min(int(match[1] or 1), len(meanings)) - 1]
                return kind if thing == "" else f"{kind} {thing!r}"

            message = re.sub(re.escape(path) + r"(?:: line (\d+))?", meaning, message)
        return re.sub(r", as at line \d+$", "", message) if self.nodes else message

    @contextlib.contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(self.explain(str(error))) from None


def _attributes(data: Mapping[Any, Any]) -> dict[str, Any]:
    written: dict[str, Any] = {str(name): as_text(value) for name, value in data.items()}
    place = data.get("pos")
    if isinstance(place, Iterable) and not isinstance(place, str):
        written["pos"] = [as_text(coordinate) for coordinate in place]
    return written


def _json_lines(objects: list[dict[str, Any]]) -> list[str]:
    lines = [json.dumps(one) for one in objects]
    return [line + "," for line in lines[:-1]] + lines[-1:]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
