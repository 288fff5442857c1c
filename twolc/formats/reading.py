"""Reads the transducer files of other tools, which are told apart by their content.

Every input is asked whether it `is_compiled`, so the readers are imported only when needed.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from twolc.diagnostics import Source, Span, error

if TYPE_CHECKING:
    from twolc.formats.binary import Cursor, Named
    from twolc.rules.grammar import Grammar
    from twolc.transducers.transducer import Transducer

ANALYSER, GENERATOR = "analyser", "twolc generator"
"""The names that twolc gives to what it writes. HFST's tools rename what they change."""

# How each kind of file begins. The readers have their own marks, but are not imported for that.
_HFST = b"HFST\0"
_GZIP = b"\x1f\x8b"
_FOMA = b"##foma-net"
_OPENFST = b"\xd6\xfd\xb2\x7e"
_LTTOOLBOX = b"LTTB\0"
_ZIP = b"PK\x03\x04"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"

_OPENING = 4096
"""The bytes by which a file is known."""

_WEIGHT = rb"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?"
_ATT_WITH_TABS = re.compile(
    rb"\s*(?:(?:--|[0-9]+)\r?\n)*[0-9]+\t(?:[0-9]+\t[^\t\n]+\t[^\t\n]|%b\t?\r?(?:\n|\Z))" % _WEIGHT
)
_ATT_LINE_WITH_SPACES = re.compile(rb"--|[0-9]+(?: +[0-9]+ +\S+ +\S+)?(?: +%b)?" % _WEIGHT)
_BARE_HFSTOL = re.compile(rb".{20}(?:[\0\1]\0\0\0){9}[^\0]", re.DOTALL)
"""Without HFST's container, the format has no mark but the nine truth values of its header."""

_CONVERT = "convert it with hfst-fst2fst -t"


def is_compiled(data: bytes) -> bool:
    """Whether this is a transducer file of another tool, be it one that twolc reads or not."""
    marks = _HFST, _GZIP, _FOMA, _OPENFST, _LTTOOLBOX, _ZIP
    return data.startswith(marks) or _is_att(data) or _is_bare_hfstol(data) or _is_bare_sfst(data)


def read_compiled(data: bytes, name: str) -> list[Named]:
    """Each transducer as it stands in the file called `name`: its input side is `upper`."""
    from twolc.formats import gzipped
    from twolc.formats.binary import Damaged, Unreadable

    try:
        comment = ""
        if data.startswith(_GZIP):
            data, comment = gzipped.expanded(data, name), gzipped.comment_of(data)
        data = data.removeprefix(_BYTE_ORDER_MARK)
        return _transducers(data, comment)
    except Damaged as damage:
        if damage.offset is not None:
            raise error("format", str(damage), _line_at(damage.offset, data, name)) from None
        advice = "copy it or build it again"
        raise error("format", f"the file is damaged: {damage}", name, advice) from None
    except Unreadable as what:
        raise error("format", f"twolc does not read {what}", name, what.advice) from None


def as_transducer(named: list[Named]) -> Transducer:
    """The union of a file's transducers, which is how look-up tools take them."""
    if len(named) == 1:
        return named[0].transducer
    from twolc.transducers.calculus import union
    from twolc.transducers.whole import expanded

    joined = union([each.transducer for each in named])
    return joined._replace(graph=expanded(joined))


def as_analyser(named: list[Named]) -> Transducer:
    """With analyses above and forms below. A file reads forms, unless it is twolc's generator."""
    return as_transducer([each if each.name == GENERATOR else _inverted(each) for each in named])


def as_rules(named: list[Named], name: str) -> Grammar | None:
    """The grammar in a file of two-level rules, which is known by the boundary that they read."""
    from twolc.formats.rule_files import BOUNDARY, grammar_of

    if any(BOUNDARY in each.transducer.labels for each in named):
        return grammar_of(named, name)
    return None


def _is_att(data: bytes) -> bool:
    opening = data[:_OPENING].removeprefix(_BYTE_ORDER_MARK)
    if _ATT_WITH_TABS.match(opening):
        return True
    # With spaces for tabs, one line might as well be a regular expression.
    lines = opening.splitlines()
    if len(data) > _OPENING:
        lines = lines[:-1]  # The last may be cut short.
    lines = [line.strip() for line in lines if line.strip()]
    return len(lines) > 1 and all(map(_ATT_LINE_WITH_SPACES.fullmatch, lines))


def _is_bare_hfstol(data: bytes) -> bool:
    return bool(_BARE_HFSTOL.match(data))


def _is_bare_sfst(data: bytes) -> bool:
    """Its first byte says whether it is compact, and its symbol 0 is `<>`."""
    return data.startswith((b"a", b"c")) and b"\0\0<>\0" in data


def _transducers(data: bytes, att_name: str) -> list[Named]:
    from twolc.formats.binary import Cursor, Named, Unreadable

    if data.startswith(_LTTOOLBOX):
        raise Unreadable("lttoolbox's binary files", "print it as AT&T text with lt-print -H")
    if data.startswith(_ZIP):
        raise Unreadable("an archive such as .zhfst", "unzip it, and give a transducer from it")
    if data.startswith((_HFST, _FOMA, _OPENFST)) or _is_bare_hfstol(data):
        cursor, found = Cursor(data), []
        while cursor.left:
            found.append(_next_transducer(cursor))
        return found
    if _is_bare_sfst(data):
        raise Unreadable("SFST's format", _CONVERT)
    if not _is_att(data):
        raise Unreadable("gzipped files other than transducers", "expand it with gunzip")
    from twolc.formats import att

    return [Named(att_name, transducer) for transducer in att.read(data)]


def _next_transducer(cursor: Cursor) -> Named:
    from twolc.formats import hfst
    from twolc.formats.binary import Damaged, Named, Unreadable

    if cursor.sees(_HFST):
        properties = hfst.read_header(cursor)
        kind, name = properties["type"], properties.get("name", "")
    elif cursor.sees(_FOMA):
        kind, name = "FOMA", ""
    elif cursor.sees(_OPENFST):
        kind, name = "TROPICAL_OPENFST", ""
    elif cursor.at == 0:
        kind, name = "HFST_OL", ""
    else:
        raise Damaged("it goes on after its last transducer")

    if kind in ("HFST_OL", "HFST_OLW"):
        from twolc.formats import hfstol

        return Named(name, hfstol.read(cursor))
    if kind in ("TROPICAL_OPENFST", "LOG_OPENFST"):
        from twolc.formats import openfst

        return Named(name, openfst.read(cursor))
    if kind == "FOMA":
        from twolc.formats import foma

        return Named(name, foma.read(cursor))
    raise Unreadable(f"transducers of type {kind[:20]!r}", _CONVERT)


def _line_at(offset: int, data: bytes, name: str) -> Span:
    end = data.find(b"\n", offset)
    before = data[:offset].decode(errors="replace")
    line = data[offset : end if end >= 0 else None].decode(errors="replace").rstrip("\r")
    return Source(name, before + line).span(len(before), len(before) + len(line))


def _inverted(named: Named) -> Named:
    """As `calculus.inverse`, whose imports a look-up can do without."""
    from twolc.transducers.transducer import Label

    labels = [Label(label.lower, label.upper, label.weight) for label in named.transducer.labels]
    return named._replace(transducer=named.transducer._replace(labels=labels))
