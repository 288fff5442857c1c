"""Exports mean what the transducer did, to twolc and to the tools that they are for."""

import gzip
import itertools
import struct
from pathlib import Path

import pytest
from machines import from_att, random_transducer, strings, written
from peer import hfst
from support import needs, twolc

from twolc import TwolcError
from twolc.formats.names import GRAMMAR_FORMATS, TRANSDUCER_FORMATS, format_named_by
from twolc.formats.reading import as_analyser, read_compiled
from twolc.runtime.analyser import Analyser
from twolc.transducers.symbols import OTHER, UNKNOWN

WITH_WEIGHTS = ["hfst", "openfst-log", "hfstol", "att", "att.gz"]
LEXICON = """
Multichar_Symbols %<n%> %<v%> ch
LEXICON Root
kat%<n%>:kat # "weight: 5" ;
kat%<n%>:kat Tail "weight: 2.5" ;
kat%<v%>:kat # "weight: 1" ;
a% b%<n%>:a% b Tail ;
chat%<n%>:chat # ;
cäb%<v%>:cäb # ;
LEXICON Tail
< (%-) > Tail ;
# ;
"""
ANSWERS = {
    "kat": [("kat<v>", 1), ("kat<n>", 2.5)],
    "a b": [("a b<n>", 0)],
    "chat": [("chat<n>", 0)],
    "cäb": [("cäb<v>", 0)],
}


def looked_up(program, path, words):
    """Each word's results with their weights, repeats and all."""
    found = {word: [] for word in words}
    for line in hfst(f"{program} {path}", "\n".join([*words, ""]).encode()).stdout.splitlines():
        if line and b"+?" not in line:
            word, result, weight = line.decode().split("\t")
            found[word].append((result, round(float(weight), 4)))
    return found


@pytest.fixture
def export(write):
    def build(form):
        twolc("build", "-l", write("words.lexc", LEXICON), "-f", form, "-o", "export")
        return "export"

    return build


@pytest.mark.parametrize("form", WITH_WEIGHTS)
def test_an_export_reads_back_with_one_path_for_each_string(form):
    for seed in range(12):
        original = random_transducer(seed, weights=(0,) if seed % 2 else (0, 0, 0, 0, 0.5, 2))
        if strings(original, 6):
            ((_, copy),) = read_compiled(written(original, form, generator=True), "file")
            assert strings(copy) == strings(original), seed


@needs("hfst-lookup")
@pytest.mark.parametrize("program", ["hfst-lookup -q", "hfst-optimized-lookup -w"])
def test_hfst_finds_each_string_once_in_random_exports(program, write):
    words = ["".join(w) for n in (1, 2, 3) for w in itertools.product(["a", "b", "ch"], repeat=n)]
    for seed in range(12):
        transducer = random_transducer(seed, weights=(0,))
        expected = {word: set() for word in words}
        for pairs in strings(transducer):
            if pairs:
                uppers, lowers = zip(*pairs, strict=True)
                expected["".join(uppers)].add("".join(lowers))
        path = write("random.hfstol", written(transducer, "hfstol", generator=True))
        found = looked_up(program, path, words)
        assert {word: {text for text, _ in found[word]} for word in words} == expected, seed
        assert sum(map(len, found.values())) <= len(strings(transducer))


@needs("hfst-lookup")
@pytest.mark.parametrize(
    ("program", "form"),
    [
        ("hfst-lookup -q", "hfst"),
        ("hfst-lookup -q", "hfstol"),
        ("hfst-optimized-lookup -w", "hfstol"),
    ],
)
def test_hfst_looks_up_an_export(program, form, export):
    assert looked_up(program, export(form), list(ANSWERS)) == ANSWERS


@needs("hfst-proc")
def test_hfst_proc_reads_text_with_an_export(export):
    assert hfst(f"hfst-proc -W {export('hfstol')}", "kat a b chat cäb\n".encode()).stdout == (
        "^kat/kat<v>~1~/kat<n>~2.5~$ ^a b/a b<n>~0~$ ^chat/chat<n>~0~$ ^cäb/cäb<v>~0~$\n".encode()
    )


@needs("lt-comp")
def test_lttoolbox_compiles_an_export_with_its_weights(export):
    Path("words.att").write_bytes(gzip.decompress(Path(export("att.gz")).read_bytes()))
    hfst("lt-comp lr words.att words.bin")
    assert hfst("timeout 10 lt-proc -W words.bin", b"kat a b\n").stdout == (
        b"^kat/kat<v><W:1.000000>/kat<n><W:2.500000>$ ^a b/a b<n><W:0.000000>$\n"
    )


def test_pyhfst_looks_up_an_export(export):
    analyser = pytest.importorskip("pyhfst").HfstInputStream(export("hfstol")).read()
    for word, answers in ANSWERS.items():
        assert sorted(map(tuple, analyser.lookup(word))) == sorted(answers)


@needs("hfst-lookup")
@pytest.mark.parametrize("program", ["hfst-lookup -q", "hfst-optimized-lookup -w"])
def test_flags_are_obeyed_beside_other_moves(program, write):
    transducer = from_att(
        "0 1 @P.F.x@ @P.F.x@; 0 1 @0@ n; 0 3 c c; 1 2 a a; 2 3 @R.F.x@ @R.F.x@ 1; 2 3 b b; 3"
    )
    path = write("flags.hfstol", written(transducer, "hfstol", generator=True))
    found = looked_up(program, path, ["a", "ab", "c"])
    assert {word: sorted(each) for word, each in found.items()} == {
        "a": [("a", 1)],
        "ab": [("ab", 0), ("nab", 0)],
        "c": [("c", 0)],
    }


def any_but_k():
    transducer = from_att(f"0 0 {OTHER} {OTHER}; 0 0 x {UNKNOWN} 1; 0 0 a b; 0")
    return transducer._replace(symbols=transducer.symbols | {"k"})


@pytest.mark.parametrize("form", WITH_WEIGHTS)
def test_a_known_symbol_that_is_on_no_arc_stays_known(form):
    analyser = Analyser(as_analyser(read_compiled(written(any_but_k(), form), "file")))
    assert [analyser.analyze(word) for word in ("qb", "k", "a")] == [["qa", "xa"], [], []]


@needs("hfst-lookup")
def test_hfst_lookup_copies_only_unknown_symbols(write):
    path = write("any.hfstol", written(any_but_k(), "hfstol"))
    found = looked_up("hfst-lookup -q", path, ["qb", "k", "a"])
    assert found == {"qb": [("qa", 0), ("xa", 1)], "k": [], "a": []}


@needs("hfst-lookup")
def test_an_analyser_without_words_can_be_looked_up(write):
    path = write("none.hfstol", written(from_att("0 1 a a 1; 1 1 @0@ @0@"), "hfstol"))
    assert looked_up("hfst-lookup -q", path, ["a"]) == {"a": []}


@pytest.mark.parametrize(
    ("text", "properties"),
    [
        ("0 1 a b; 1", {"input deterministic"}),
        ("0 1 a b; 0 1 a c; 1 0 b b; 1", {"cyclic"}),
        ("0 1 @0@ b; 1 1 @0@ @0@; 1", {"empty inputs"}),
        ("0 0 @0@ b 1; 0", {"cyclic", "empty inputs", "empty cycles"}),
        ("0 0 @0@ b; 0", {"cyclic", "empty inputs", "empty cycles", "weightless empty cycles"}),
    ],
)
def test_the_header_of_an_hfstol_file_is_true(text, properties):
    data = written(from_att(text), "hfstol", generator=True)
    names = ["input deterministic", "minimal", "cyclic", "empty moves", "empty inputs"]
    names += ["empty cycles", "weightless empty cycles"]
    values = struct.unpack_from("<7I", data, data.index(b"@_EPSILON") - struct.calcsize("<7I"))
    assert set(itertools.compress(names, values)) == properties


def test_a_format_without_weights_says_that_they_are_lost():
    weighted, warnings = from_att("0 1 a b 1; 1"), []
    with pytest.raises(TwolcError, match="foma format has no weights"):
        written(weighted, "foma")
    assert written(weighted, "foma", warn=warnings.extend).startswith(b"HFST")
    assert [warning.code for warning in warnings] == ["weights-lost"]


@pytest.mark.parametrize(("symbol", "form"), [("\n", "att"), ("@0@", "att"), ("a\0", "hfstol")])
def test_a_symbol_that_a_format_cannot_hold_is_refused(symbol, form):
    plain = from_att("0 1 a b; 1")
    labels = [plain.labels[0], plain.labels[1]._replace(upper=symbol)]
    with pytest.raises(TwolcError, match="cannot hold the symbol"):
        written(plain._replace(labels=labels), form)


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a.hfstol", "hfstol"),
        ("a.b.ATT.GZ", "att.gz"),
        ("a.att", "att"),
        ("a.hfst", "hfst"),
        ("a.fst", None),
        ("a.hfst/b", None),
        ("a.2024", None),
    ],
)
def test_a_name_chooses_the_format(name, form):
    assert format_named_by(name, TRANSDUCER_FORMATS) == form


@pytest.mark.parametrize(
    ("ending", "formats"),
    [
        *((e, TRANSDUCER_FORMATS) for e in (".sfst", ".bin", ".foma", ".hfst.gz")),
        *((e, TRANSDUCER_FORMATS) for e in (".zhfst", ".pmhfst", ".tables", ".rul")),
        (".hfstol", GRAMMAR_FORMATS),
    ],
)
def test_a_name_that_promises_another_format_is_refused(ending, formats):
    with pytest.raises(TwolcError, match=f"does not write \\{ending} "):
        format_named_by(f"out{ending}", formats)
