"""lexc, as hfst-lexc reads it.

A lexicon may have megabytes of entries, so this is a scanner of one regular expression and not
a Lark grammar: an ordinary entry is a single match. Only `< >` entries go to Lark.
"""

import math
import re
from collections.abc import Sequence

from twolc.diagnostics import Report, Source, Span, did_you_mean, error, visible
from twolc.lexicon.model import DIGIT_ZERO, END, Entry, Lexicon, Sublexicon

_BLANK = r" \t\n"
_GAP = rf"(?:[{_BLANK}]++|![^\n]*+)*+"
_WORD = rf'(?:[^{_BLANK}%!;:"]++|%.)++'
_SIDE = rf"(?:[^{_BLANK}%!;:]++|%.)*+"
_EXPRESSION = r'(?:[^%"{>!;]++|%.|"(?:[^"\\\n]|\\.)*+"|\{[^}\n]*+\}|![^\n]*+|(?<=[-=@^])>)*+'
_ENDED = rf"(?=[{_BLANK}!])"
_LOWER = rf"[{_BLANK}]*+(?P<colon>:)(?:[{_BLANK}]*+(?P<lower>{_SIDE}){_ENDED})?"
_FORM = rf"(?P<upper>{_SIDE})(?:{_LOWER}|{_ENDED})"
_ENTRY = re.compile(
    rf"{_GAP}(?!(?:LEXICON|Lexicon|END)(?![^{_BLANK}!]))"
    rf'(?P<entry>(?:(?:<(?P<expression>{_EXPRESSION})>|(?![<"]){_FORM}){_GAP})?'
    rf'(?P<next>{_WORD}){_GAP}(?:"(?P<gloss>(?:%"|[^"\n])*?)"{_GAP})?;)'
)
_ITEM = re.compile(rf"{_GAP}(?P<item>(?:[^{_BLANK}%!]++|%.?)++)?")
_DEFINITION = re.compile(rf"{_GAP}(?P<name>(?:[^{_BLANK}%!;=]|%.)+){_GAP}=(?P<body>{_EXPRESSION});")
_REST_OF_ENTRY = re.compile(r"(?:[^%;\n]++|%.?)*+;?")
_WEIGHT = re.compile(r"weight:\s*(\S+)")
_ESCAPE = re.compile("%(.)")


def read_lexc(sources: Sequence[Source]) -> Lexicon:
    """Several files are read as if they were one."""
    reader = _Reader()
    for source in sources:
        if not reader.read(_with_plain_spaces(source)):
            break
    return reader.finish(sources[0])


def _with_plain_spaces(source: Source) -> Source:
    """A no-break space is a letter in the form of an entry, as lexicons use it in numbers and
    names. Anywhere else it is a space.
    """
    if "\xa0" not in source.text:
        return source
    lines = source.text.split("\n")
    for index, line in enumerate(lines):
        if "\xa0" in line:
            entry = _ENTRY.match(line)
            meant = entry and entry["upper"] and "\xa0" not in entry["next"]
            keep = max(entry.end("upper"), entry.end("lower")) if entry and meant else 0
            lines[index] = line[:keep] + re.sub("(?<!%)\xa0", " ", line[keep:])
    return Source(source.name, "\n".join(lines))


class _Reader:
    def __init__(self) -> None:
        self.report = Report()
        self.section = ""
        self.symbols: dict[str, None] = {}
        self.definitions: list[tuple[str, Span]] = []
        self.sublexicons: dict[str, Sublexicon] = {}
        self.entries: list[Entry] = []
        self.expressions: list[tuple[list[Entry], int, Span]] = []
        self.continuations: dict[str, tuple[str]] = {}
        self.first_uses: dict[str, Span] = {}

    def read(self, source: Source) -> bool:
        """Take in one file, and say whether to go on to the next."""
        at = 0
        while True:
            if self.section == "LEXICON":
                at = self._read_entries(source, at)
            elif self.section == "Definitions":
                while match := _DEFINITION.match(source.text, at):
                    self.definitions.append((match["name"], source.span(*match.span("body"))))
                    at = match.end()
            item = _next_item(source, at)
            at = item.end
            if item.text in ("", "END"):
                return not item.text
            if item.text in ("LEXICON", "Lexicon"):
                at = self._open(item, _next_item(source, at))
            elif item.text in ("Multichar_Symbols", "MULTICHAR_SYMBOLS", "Definitions", "NoFlags"):
                self.section = item.text.title().replace("Noflags", "NoFlags")
            elif self.section == "Multichar_Symbols":
                self.symbols[_spelling(item.text)] = None
            elif self.section != "NoFlags":
                at = self._skip_mistake(item)

    def _open(self, keyword: Span, name: Span) -> int:
        if not name.text or name.line != keyword.line:
            self.report.error("syntax", "this LEXICON has no name", keyword)
            return keyword.end
        self.section, key = "LEXICON", _ESCAPE.sub(r"\1", name.text)
        self.entries = self.sublexicons.setdefault(key, Sublexicon(key, name, [])).entries
        return name.end

    def _read_entries(self, source: Source, at: int) -> int:
        text, entries, continuations = source.text, self.entries, self.continuations
        while match := _ENTRY.match(text, at):
            _, expression, upper, colon, lower, name, gloss = match.groups()
            start, at = match.span("entry")
            if name not in continuations:
                continuations[name] = (_ESCAPE.sub(r"\1", name),)
                self.first_uses[continuations[name][0]] = source.span(*match.span("next"))
            if expression is not None:
                place = source.span(*match.span("expression"))
                self.expressions.append((entries, len(entries), place))
            upper = _spelling(upper or "")
            lower = _spelling(lower or "") if colon else upper
            weight = self._weight(gloss, source.span(*match.span("gloss"))) if gloss else 0.0
            entries.append(Entry(upper, lower, continuations[name], source, start, at, weight))
        return at

    def _weight(self, gloss: str, place: Span) -> float:
        if not (match := _WEIGHT.search(gloss)):
            return 0.0
        try:
            if math.isfinite(weight := float(match[1])) and abs(weight) < 1e30:
                return weight
        except ValueError:
            pass
        self.report.error("weight", f"{match[1]} is not a weight", place, "write as in weight: 1.5")
        return 0.0

    def _skip_mistake(self, item: Span) -> int:
        rest = _REST_OF_ENTRY.match(item.source.text, item.start)
        place = item._replace(end=max(item.end, rest.end() if rest else 0))
        for keyword in "LEXICON", "Multichar_Symbols", "Definitions", "END":
            if item.text.casefold() == keyword.casefold():
                message = f"{item.text} is not a keyword, as case matters"
                raise error("syntax", message, item, f"write {keyword}")
        if not self.section:
            advice = "a lexicon opens with Multichar_Symbols, Definitions, LEXICON or CONTINUATIONS"
            raise error("syntax", f"unexpected {visible(item.text)}", item, advice)
        if self.section == "Definitions":
            self.report.error("syntax", "a definition reads NAME = EXPRESSION ;", place)
        elif re.search("[“”„]", place.text):
            self.report.error("syntax", "this gloss has typeset quotes", place, 'write "')
        elif place.text.endswith(";"):
            advice = "an entry reads upper:lower Continuation ; and a space in it is written '% '"
            self.report.error("syntax", "this entry has too many parts", place, advice)
        else:
            self.report.error("syntax", "this entry lacks its semicolon", place, "put ; after it")
        return place.end

    def finish(self, first: Source) -> Lexicon:
        if not self.sublexicons:
            self.report.error("syntax", "there is no LEXICON in this file", first.name)
        undefined = [n for n in self.first_uses if n != END and n not in self.sublexicons]
        # Many of them mean a missing file, not slips of the pen, and each guess takes a while.
        near = self.sublexicons if len(undefined) < 50 else ()
        for name in undefined:
            advice = did_you_mean(name, near) or "its entries give no words"
            message = f"there is no LEXICON {name}"
            self.report.warn("undefined-continuation", message, self.first_uses[name], advice)
        root = "Root" if "Root" in self.sublexicons else next(iter(self.sublexicons), "")
        lexicon = Lexicon(self.sublexicons, root, list(self.symbols), [])
        if self.expressions:
            from twolc.lexicon.patterns import compile_patterns

            places = [place for _, _, place in self.expressions]
            patterns = compile_patterns(places, self.definitions, lexicon, self.report)
            for (entries, index, _), pattern in zip(self.expressions, patterns, strict=True):
                entries[index] = entries[index]._replace(pattern=pattern)
        self.report.raise_errors()
        return lexicon._replace(warnings=self.report.warnings)


def _next_item(source: Source, at: int) -> Span:
    match = _ITEM.match(source.text, at)
    assert match
    return source.span(*match.span("item")) if match["item"] else source.span(at, at)


def _spelling(written: str) -> str:
    """Without its escapes."""
    if "%" not in written:
        return written
    parts = written.split("%%")
    return "%".join([part.replace("%0", DIGIT_ZERO).replace("%", "") for part in parts])
