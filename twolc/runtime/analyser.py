"""Analysis and generation with a transducer, whether built or lazy."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from twolc import limits
from twolc.runtime import paradigms
from twolc.runtime import view as views
from twolc.runtime.cases import DOTLESS_I, lower_cases
from twolc.runtime.direction import Cut, Direction, Result, kernel_limits
from twolc.runtime.locks import fork_safe_lock
from twolc.runtime.lookup import Lookup
from twolc.runtime.view import Sides
from twolc.transducers.flags import FLAG
from twolc.transducers.transducer import Label, Transducer

if TYPE_CHECKING:
    from twolc.runtime.search import Extension, Path

__all__ = ["Analyser", "Cut", "Result", "lower_cases"]

_T = TypeVar("_T")
_SHOWN_OF_A_WORD = 20


class Analyser:
    """Safe to share between threads, which take turns, and with a forked process.

    Any list of results may be a `Cut`. A *plain* word is one that `Lookup` can answer alone, with
    no other spelling, cut or search to be tried.
    """

    def __init__(self, transducer: Transducer) -> None:
        self.transducer = transducer
        self._lock = fork_safe_lock()
        self._directions: dict[Sides, Direction] = {}

    def analyze(self, word: str, fold_case: bool = False) -> list[str]:
        if fold_case and not word.islower():
            found = _distinct(self._in_any_case(Direction.texts, word), str)
        else:
            found = self._find(Direction.texts, views.surface_to_upper, word)
        if self.transducer.has_notes:
            return _distinct([_mapped(views.sort_out_notes, found)], str)
        return found

    def analyses(self, word: str, fold_case: bool = False) -> list[Result]:
        """`analyze`, with weights and symbols."""
        if fold_case and not word.islower():
            found = _distinct(self._in_any_case(Direction.results, word), _text)
        else:
            found = self._find(Direction.results, views.surface_to_upper, word)
        if self.transducer.has_notes:
            return _distinct([_mapped(_with_notes_last, found)], _text)
        return found

    def generate(self, analysis: str) -> list[str]:
        if self.transducer.has_notes:
            return _mapped(_text, self.forms(analysis))
        return self._find(Direction.texts, views.upper_to_surface, analysis)

    def forms(self, analysis: str) -> list[Result]:
        """`generate`, with weights and symbols.

        A 1983 analysis may be its lexical string, its information, or both with a tab.
        """
        find = partial(self._find, Direction.results)
        if not self.transducer.has_notes:
            return find(views.upper_to_surface, analysis)
        string, tab, _ = analysis.partition("\t")
        forms = find(views.string_to_surface, string)
        if not tab:
            return forms or find(views.notes_to_surface, views.spell_notes(analysis))
        return [form for form in forms if analysis in self.analyze(form.text)]

    def analyze_plain(self, words: list[str], fold_case: bool = False) -> list[list[str] | None]:
        """Many words in one call of the kernel, with None for each that needs `analyze`."""
        found = self._find_all(views.surface_to_upper, words)
        if not fold_case:
            return found
        return [each if word.islower() else None for word, each in zip(words, found, strict=True)]

    def generate_plain(self, analyses: list[str]) -> list[list[str] | None]:
        return self._find_all(views.upper_to_surface, analyses)

    def kernel(self, sides: Sides) -> Lookup | None:
        """What answers the plain words, if any are plain. It is for a single thread to use."""
        return None if self.transducer.has_notes else self._direction(sides).lookup

    def paradigm(self, entry: str, without: Iterable[str] = ()) -> list[tuple[str, str]]:
        """The analyses that go on from `entry` with tags alone, each with a form."""
        return _mapped(lambda path: (path.upper, path.text), self.paradigm_paths(entry, without))

    def paradigm_paths(self, entry: str, without: Iterable[str] = ()) -> "list[Path]":
        """`paradigm`, with weights. No path is followed through a tag that `without` names."""
        left_out = self.tags_named(without)

        def extended(sides: Sides, text: str, allows: "Extension") -> "list[Path]":
            def extension(label: Label, begun: bool) -> bool:
                return label.upper not in left_out and allows(label, begun)

            return self._extended(sides, text, extension)

        if self.transducer.has_notes:
            found = extended(views.upper_to_surface, entry, paradigms.is_ending)
            information = views.spell_notes(entry)
            found = found or extended(views.notes_to_surface, information, paradigms.is_no_root)
        else:
            found = extended(views.upper_to_surface, entry, self._is_tag)
        return _distinct([_mapped(self._as_shown, found)], lambda path: (path.upper, path.text))

    def tags_named(self, names: Iterable[str]) -> set[str]:
        """Raises an error for a name that fits no tag."""
        return paradigms.tags_named(names, self._tags)

    def undeclared_tag_sign(self, entry: str) -> str | None:
        """A sign such as +, if an analysis goes on from `entry` with it as a symbol by itself.

        It probably begins a tag that the lexicon does not declare. If the declared tags all
        begin otherwise and the entry has a paradigm, it is rather a boundary, as in Apertium.
        """
        signs = paradigms.TAG_OPENERS.intersection(label.upper for label in self.transducer.labels)
        if self.transducer.has_notes or not signs:
            return None
        met = set()

        def extension(label: Label, begun: bool) -> bool:
            met.add(label.upper)
            return self._is_tag(label, begun)

        with limits.limited(results=1):
            if self._extended(views.upper_to_surface, entry, extension):
                signs &= {tag[0] for tag in self._tags}
        return min(signs & met, default=None)

    @cached_property
    def _tags(self) -> set[str]:
        return paradigms.tags_of(self.transducer)

    @cached_property
    def _is_turkic(self) -> bool:
        return any(DOTLESS_I in label.lower for label in self.transducer.labels)

    def _is_tag(self, label: Label, _begun: bool) -> bool:
        return label.upper in self._tags

    def _as_shown(self, path: "Path") -> "Path":
        upper = FLAG.sub("", path.upper)
        return path._replace(
            upper=views.sort_out_notes(upper) if self.transducer.has_notes else upper
        )

    def _in_any_case(self, how: Callable[[Direction, str], list[_T]], word: str) -> list[list[_T]]:
        """The results of each form of the word, the written one first."""
        find = partial(self._find, how, views.surface_to_upper)
        forms = [word, *lower_cases(word, self._is_turkic)]
        found = list(map(find, forms))
        small_initial = word[:1].lower() + word[1:]  # the last resort, for PH as pH
        return found if any(found) or small_initial in forms else [find(small_initial)]

    def _find_all(self, sides: Sides, words: list[str]) -> list[list[str] | None]:
        with self._lock:
            if lookup := self.kernel(sides):
                with suppress(limits.TooLarge):  # One by one, the word to blame gets named.
                    return lookup.find_all(words, *kernel_limits())
        return [None] * len(words)

    def _find(self, how: Callable[[Direction, str], list[_T]], sides: Sides, text: str) -> list[_T]:
        if len(text) > limits.current().word_length:
            raise limits.refusal("word_length", f"{text[:_SHOWN_OF_A_WORD]}... has", None)
        with self._lock:
            try:
                return how(self._direction(sides), text)
            except limits.TooLarge as excess:
                subject = f"{text[:_SHOWN_OF_A_WORD]} needs"
                raise limits.refusal(excess.limit, subject, None) from None

    def _extended(self, sides: Sides, text: str, extension: "Extension") -> "list[Path]":
        with self._lock, limits.working_on(f"the paradigm of {text}"):
            return self._direction(sides).extended(text, extension)

    def _direction(self, sides: Sides) -> Direction:
        if sides not in self._directions:
            self._directions[sides] = Direction(self.transducer, sides)
        return self._directions[sides]


def _text(result: Result) -> str:
    return result.text


def _with_notes_last(result: Result) -> Result:
    """A 1983 analysis: the symbols of the lexical string, and then the words of information."""
    lexical = [symbol for symbol in result.symbols if not views.is_note(symbol)]
    notes = [symbol.strip() for symbol in result.symbols if views.is_note(symbol)]
    return Result(views.sort_out_notes(result.text), result.weight, (*lexical, *notes))


def _mapped(change: Callable[[Any], _T], results: list[Any]) -> list[_T]:
    changed = list(map(change, results))
    return Cut(changed) if isinstance(results, Cut) else changed


def _distinct(lists: list[list[_T]], key: Callable[[_T], object]) -> list[_T]:
    """Several lists as one, with the first of the results that have the same key."""
    first: dict[object, _T] = {}
    for results in lists:
        for result in results:
            first.setdefault(key(result), result)
    is_cut = any(isinstance(results, Cut) for results in lists)
    return Cut(first.values()) if is_cut else list(first.values())
