"""The layout of lexc: keywords, where things end, weights, flags and what gets a warning."""

import random

import pytest
from support import DATA

from twolc import Analyzer, Lexicon, TwolcError
from twolc.diagnostics import Source
from twolc.lexicon.appendix import class_span
from twolc.lexicon.lexc_entries import ORDINARY_ENTRY, entry_refusals, written_entry
from twolc.lexicon.reading import read_lexicon, scan_lexicon

ROOT = "LEXICON Root\n"


def sources(*texts):
    return [Source(f"{number}.lexc", text) for number, text in enumerate(texts, 1)]


def entries(lexicon):
    return [f"{e.upper}:{e.lower} {e.continuations[0]}" for e in lexicon.entries()]


def codes(lexicon):
    return [warning.code for warning in lexicon.warnings]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ka # ;\nEND ;\nmo # ;\nLEXICON END\ns # ;", ["ka:ka #", ": END", "mo:mo #", "s:s #"]),
        ('END "gloss" ;\nLEXICON END\ns # ;', [": END", "s:s #"]),
        ("a # ; END # ;\nEND:x # ;\n  END\nb # ;", ["a:a #", "END:END #", "END:x #"]),
        ("a # ;\nEND\n;\n", ["a:a #"]),
        ("a # ;\nEND ! of it all ;\nb # ;", ["a:a #"]),
        (
            "a # ; Lexicon # ;\nDefinitions # ;",
            ["a:a #", "Lexicon:Lexicon #", "Definitions:Definitions #"],
        ),
        ("LEXICON ;\nLEXICON LEXICON\nLEXICON :x # ;", [": LEXICON", "LEXICON:x #"]),
        ("a ! upper\n: ! colon\nb ! lower\n# ;", ["a:b #"]),
        ("a: # ;a:# ;: # ;:b # ;", ["a: #", "a: #", ": #", ":b #"]),
        ('a # "50%" ; b # ";!" ;', ["a:a #", "b:b #"]),
        ("a %# ;\nLEXICON %#\nb # ;", ["a:a %#", "b:b #"]),
        (":\xa0 # ; ! a\xa0comment", [":\xa0 #"]),
    ],
)
def test_entries(text, expected):
    lexicon = read_lexicon(sources(ROOT + text))
    assert (entries(lexicon), codes(lexicon)) == (expected, [])


@pytest.mark.parametrize("keyword", ["Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS"])
def test_the_names_of_the_definitions(keyword):
    text = f"NOFLAGS Root ;\nMultichar_Symbols +N\n{keyword}\nV = a | e ;\n{ROOT}< k V > # ;"
    lexicon = Lexicon.parse(text)
    assert Analyzer([], lexicon).analyze_many(["ka", "kV"]) == [["ka"], []]
    assert lexicon.warnings == []


def test_a_keyword_within_a_line_of_symbols_is_a_symbol():
    lexicon = read_lexicon(sources(f"Multichar_Symbols +N END Definitions +V\n{ROOT}a # ;"))
    assert lexicon.symbols == ["+N", "END", "Definitions", "+V"]


def test_end_closes_only_its_own_file():
    lexicon = read_lexicon(sources("LEXICON N\ns # ;\nEND\nx # ;", f"{ROOT}ka N ;"))
    assert (lexicon.root, entries(lexicon)) == ("Root", ["s:s #", "ka:ka N"])


def test_a_later_file_may_open_with_any_section():
    scan = scan_lexicon(sources(f"{ROOT}a B ;", "Definitions\nV=a;\nLEXICON B\nb # ;"))
    assert [definition.name.text for definition in scan.outline.definitions] == ["V"]
    assert (entries(scan.lexicon), scan.diagnostics) == (["a:a B", "b:b #"], [])


@pytest.mark.parametrize(
    "body",
    [
        *(
            "[a|b]+ %-",
            "a %>",
            "a %%",
            "a=",
            "a^>1 a^<3",
            '">" "->"',
            '"%"',
            "{5%}",
            '{"}',
            "{>;!}",
        ),
        *("a -> b", "a (->) b ", "a @> b", "a >@ b", "a <-> b", "a => _ b", "a ->b", '"\\""'),
        "a ! > # ;\n b",
    ],
)
@pytest.mark.parametrize("ending", ["># ;", '> @N "a > b" ;'])
def test_where_an_expression_ends(body, ending):
    entry = written_entry(Source("", f"<{body}{ending} < c > # ;"), 0)
    assert entry.expression.text == body


@pytest.mark.parametrize(
    ("gloss", "weight", "warns"),
    [
        ("weight: 2, rare", 2, False),
        ("rare (weight:+2.5).", 2.5, False),
        ("weight: -.5e1", -5, False),
        ("Weight: 2", 0, False),
        ("weight: 1,5", 1, True),
        ("weight: 1_0", 1, True),
        ("weight: about 3", 3, True),
        ("weight:", 0, True),
    ],
)
def test_weights(gloss, weight, warns):
    lexicon = read_lexicon(sources(f'{ROOT}a # "{gloss}" ;'))
    assert [entry.weight for entry in lexicon.entries()] == [weight]
    assert codes(lexicon) == (["weight"] if warns else [])


@pytest.mark.parametrize(
    ("symbol", "is_flag"),
    [("@P.A@", False), ("@N.A@", False), ("@U.A@", False), ("@D.A@", True), ("@C.A@", True)],
)
def test_a_flag_that_sets_needs_a_value(symbol, is_flag):
    analyzer = Analyzer([], Lexicon.parse(f"Multichar_Symbols {symbol}\n{ROOT}{symbol}a # ;"))
    word = "a" if is_flag else f"{symbol}a"
    for each in analyzer, analyzer.build():
        assert (each.analyze(word), bool(each.analyze("a"))) == ([word], is_flag)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{ROOT}a<n # ;\nb<n # ;", "2:1: warning: hfst-lexc refuses a bare < in a word"),
        (f"Multichar_Symbols +N ;\n{ROOT}a # ;", "a bare ; in a word"),
        (f"{ROOT}a #\n;", "a line break after a continuation"),
        (f'{ROOT}a # "a %" b" ;', "a quote or a tab inside a gloss"),
        (f"{ROOT}a # ; END\nb # ;", "END in the middle of a line"),
        (f"{ROOT}a # ;\nEND", "END with no white space after it"),
        (f"{ROOT}a # ;\nEND # ;\nb # ;", "nothing after it is read"),
        (f"{ROOT}a # ;\nMultichar_Symbols +N\n", "so late in a file"),
        (f"{ROOT}  END ;\nLEXICON END\na # ;", "END at this place in an entry"),
        (f"Definitions\n{ROOT}a # ;", "an empty section"),
        (f"Definitions\nV\n= a ;\n{ROOT}a # ;", "a line break before ="),
        (f"{ROOT}a # ;\nLEXICON #\nb # ;", "a LEXICON named #"),
        (f"{ROOT}< a ! comment\n> # ;", "a comment inside an expression"),
        (f"{ROOT}< {{a>}} > # ;", "a > between braces"),
        (f"{ROOT}a\xa0# ;", "2:2: warning: this no-break space is read as a space"),
        (f"{ROOT}a # ;\n{ROOT}b # ;", "3:9: warning: there is already a LEXICON Root"),
    ],
)
def test_warnings(text, message):
    (warning,) = Lexicon.parse(text).warnings
    assert message in warning.headline


def test_a_sublexicon_that_another_file_has_gets_a_warning():
    lexicon = read_lexicon(sources(f"{ROOT}a # ;", f"{ROOT}b # ;"))
    assert (entries(lexicon), codes(lexicon)) == (["a:a #", "b:b #"], ["duplicate-lexicon"])


def test_imported_and_learnt_entries_open_sublexicons_again_without_a_warning():
    names = DATA / "release-1" / "imported.lexc", DATA / "release-1" / "learnt.lexc"
    for paths in names, reversed(names):
        assert set(codes(Lexicon.load(*paths))) == {"undefined-continuation"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{ROOT}a # ;;", "2:6: error: this semicolon ends no entry"),
        (f"{ROOT}< a # ;", "this < is never closed"),
        (f"{ROOT}< a > #\n< b > # ;", "2:1: error: this entry lacks its semicolon"),
        (f"{ROOT}end # ! a comment ;\nb # ;", "2:1: error: this entry lacks its semicolon"),
        (f"{ROOT}a # ;\nEnd\n", "write END"),
        (f"Definitions\nV = a\n{ROOT}b # ;", "2:1: error: a definition reads"),
        ("Alphabet a b ;\nRules\n", "unexpected Alphabet"),
    ],
)
def test_one_mistake_gives_one_error(text, message):
    with pytest.raises(TwolcError) as raised:
        Lexicon.parse(text)
    (mistake,) = raised.value.diagnostics
    assert message in str(mistake)


def test_the_fast_path_agrees_with_the_steps():
    rng = random.Random(0)
    pieces = ["a", "b", "#", ":", " ", " ", ";", " ;", '"', '"g"', "%", "<", ">", "!", "\n", "END"]
    matched = 0
    for _ in range(20_000):
        source = Source("", "".join(rng.choices(pieces, k=rng.randint(2, 8))))
        if match := ORDINARY_ENTRY.match(source.text):
            matched += 1
            entry = written_entry(source, match.start("entry"))
            spans = entry.upper, entry.lower, entry.ending.continuation, entry.ending.gloss
            texts = [span and span.text for span in spans]
            assert texts == list(match.group("upper", "lower", "name", "gloss")), source.text
            assert (entry.ending.end, list(entry_refusals(entry))) == (match.end(), [])
    assert matched > 500


HALF_TYPED = """Multichar_Symbols +N %+Pl
Definitions V = a | e ;
LEXICON Root
cat  Noun "a gloss" ;
dog:
LEXICON Noun
< V >  Nuon ;
+N : 0 # ;
"""


def continuation_span(lexicon, entry):
    if lexicon.has_notes:
        return class_span(entry)
    written = written_entry(entry.source, entry.start)
    return written.ending.continuation if written else entry.span


def test_half_typed_text_gives_what_can_be_read():
    lexicon, outline, diagnostics = scan_lexicon(sources(HALF_TYPED))
    assert [(d.severity, d.place.line) for d in diagnostics] == [("error", 5), ("warning", 7)]
    assert [span.text for span in outline.headings] == ["Root", "Noun"]
    assert [span.text for span in outline.symbols] == ["+N", "%+Pl"]
    assert [(name.text, body.text) for name, body in outline.definitions] == [("V", " a | e ")]
    spans = [continuation_span(lexicon, entry) for entry in lexicon.entries()]
    assert [(span.text, span.column) for span in spans] == [("Noun", 6), ("Nuon", 8), ("#", 8)]


@pytest.mark.parametrize("text", [HALF_TYPED, (DATA / "release-1" / "lexicon.lex").read_text()])
def test_scanning_never_raises(text):
    for end in range(len(text)):
        lexicon = scan_lexicon(sources(text[:end])).lexicon
        assert all(continuation_span(lexicon, entry).text for entry in lexicon.entries())
    assert len(scan_lexicon(sources(ROOT + "a b c d ;\n" * 80)).diagnostics) >= 80
