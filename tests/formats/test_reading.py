"""Other tools' transducer files, sound and damaged."""

import gzip
import struct

import pytest
from machines import from_att, strings, written
from peer import hfst
from support import DATA, ENGLISH, needs

from twolc import TwolcError, limited
from twolc.formats.reading import as_analyser, as_transducer, is_compiled, read_compiled
from twolc.runtime.analyser import Analyser
from twolc.transducers.symbols import OTHER, UNKNOWN

SAMPLES = DATA / "compiled"
WEIGHTED = ["sample.att", "tropical.hfst", "weighted.hfstol", "bare.openfst"]
UNWEIGHTED = ["foma.hfst", "unweighted.hfstol", "saved.foma", "bare.hfstol"]
SAMPLE = {
    (("a", "b"),): 4.0,
    ((OTHER, OTHER),): 2.5,
    ((UNKNOWN, "x"),): 2.5,
    (("@P.A.B@", "@P.A.B@"), ("", "<n>")): 2.5,
    (("@P.A.B@", "@P.A.B@"), (" ", ":")): 2.5,
    (("@P.A.B@", "@P.A.B@"), ("ch", "ä")): 2.5,
}


def read(data):
    return as_transducer(read_compiled(data, "file"))


def complaint(data):
    assert is_compiled(data)
    with pytest.raises(TwolcError) as raised:
        read_compiled(data, "file")
    return str(raised.value)


@pytest.mark.parametrize("name", WEIGHTED + UNWEIGHTED)
def test_every_form_holds_the_same_transducer(name):
    data = (SAMPLES / name).read_bytes()
    assert is_compiled(data)
    assert strings(read(data)) == (SAMPLE if name in WEIGHTED else dict.fromkeys(SAMPLE, 0.0))
    assert read(data).symbols == {"a", "b", "x", "ä", "ch", "<n>", " ", ":", "@P.A.B@"}


def test_log_weights_are_taken_as_they_stand():
    assert strings(read((SAMPLES / "log.hfst").read_bytes())) == {(("a", "b"),): 4.0}


@pytest.mark.parametrize("name", [*WEIGHTED[1:], *UNWEIGHTED])
def test_a_file_that_is_cut_short_anywhere_is_refused(name):
    data = (SAMPLES / name).read_bytes()
    for size in range(60, len(data), 7):
        assert complaint(data[:size]).startswith("file: error: the file is damaged")


@pytest.mark.parametrize("name", ["tropical.hfst", "weighted.hfstol", "foma.hfst"])
def test_no_changed_byte_gets_past_the_checks(name):
    data, refused = (SAMPLES / name).read_bytes(), 0
    for place in range(5, len(data)):
        try:
            transducer = read(data[:place] + bytes([data[place] ^ 0x84]) + data[place + 1 :])
        except TwolcError:
            refused += 1
            continue
        for state in range(transducer.graph.count):
            for label, target in transducer.graph.arcs_of(state)[1]:
                assert 0 <= label < len(transducer.labels)
                assert 0 <= target < transducer.graph.count
    assert refused > 50


@pytest.mark.parametrize(
    "text",
    [
        "0\t1\ta\tb\n1",
        "\ufeff0\t1\ta\tb\t0.000000\t\r\n\r\n1\t0\r\n",
        "0 1 a b\n1\n",
        "0  1  a  b  0\n1  0\n",
        "900000\n0\t900000\ta\tb\n",
        "0\t1\ta\tb\t-2\n1\t2\t@_EPSILON_SYMBOL_@\t@0@\n2\t2\n",
        "0\t1\ta\tb\t0.000000\t\n1\t2\tε\tε\t0.000000\t\n2\t0.000000\n",
    ],
)
def test_the_layouts_of_att_text(text):
    assert is_compiled(text.encode())
    assert strings(read(text.encode())) == {(("a", "b"),): 0.0}


@pytest.mark.parametrize(
    "text", ["0\t1\tε\tε\n1\n", "0\t1\tε\tε\t0\t\n0\t2\tα\tα\t0\t\n1\n", "0\t1\tε\t@0@\t0\t\n1\n"]
)
def test_epsilon_is_a_letter_outside_lttoolbox_text(text):
    assert [pairs[0][0] for pairs in strings(read(text.encode()))] == ["ε"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1\t2\ta", "an arc needs two states, two symbols"),
        ("1\t2\ta\tb\t1\tc", "an arc needs two states, two symbols"),
        ("1\t2\ta\tb\theavy", "heavy is not a weight"),
        ("1\tnan", "the weight nan is out of range"),
        ("-1\t2\ta\tb", "this line does not begin with the number of a state"),
        ("99999999999\t2\ta\tb", "this line does not begin with the number of a state"),
    ],
)
def test_a_bad_line_is_named(line, cause):
    data = f"0\t1\tä\tb\n{line}\n".encode()
    for each in data, gzip.compress(data):
        assert complaint(each).startswith(f"file:2:1: error: {cause}")


def test_text_without_state_0_is_refused():
    assert "no line for state 0" in complaint(b"1\t2\ta\tb\n2\n")


@pytest.mark.parametrize(
    "text", ["", "0", "1 2 a b ;", "0 -> a ;\n", "0\t-> a ;", "a\0l\0", "LEXICON Root\n0 # ;\n"]
)
def test_sources_are_not_taken_for_compiled_files(text):
    assert not is_compiled(text.encode())
    assert not is_compiled(text.encode("utf-16"))
    assert not is_compiled((ENGLISH / "rules.twol").read_bytes())


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (b"LTTB\0\0\0\0", "lttoolbox's binary files"),
        (b"PK\x03\x04", "an archive such as .zhfst"),
        (b"HFST\0\x0a\0\0type\0SFST\0a", "transducers of type 'SFST'"),
        (b"a\1\0\0\0\1\0\0\0\1\0\0\0<>\0", "SFST's format"),
        (gzip.compress(b"LEXICON Root\n", mtime=0), "gzipped files other than transducers"),
    ],
)
def test_other_formats_are_refused_by_name(data, what):
    assert f"twolc does not read {what}" in complaint(data)


@needs("hfst-pmatch2fst")
def test_a_pmatch_archive_is_refused():
    assert "pmatch" in complaint(hfst("hfst-pmatch2fst", b"Define TOP {a};\n").stdout)


def test_gzip_expands_only_to_the_limit():
    data = gzip.compress(b"0\t0\ta\ta\n" * 1000) + gzip.compress(b"0\n")
    assert strings(read(data), 1) == {(): 0.0, (("a", "a"),): 0.0}
    with limited(file_size=8001):
        assert "expanded, the file has more than 8,001 bytes" in complaint(data)


def test_the_start_of_an_openfst_file_may_be_any_state():
    data = bytearray(written(from_att("0 1 a b; 1 2 c d; 2"), "hfst", generator=True))
    start = data.index(b"standard") + len("standard") + struct.calcsize("<iiQ")
    struct.pack_into("<q", data, start, 1)
    assert strings(read(bytes(data))) == {(("c", "d"),): 0.0}
    struct.pack_into("<q", data, start, 3)
    assert "its start is not one of its states" in complaint(bytes(data))


def test_sections_are_a_union_in_which_each_keeps_its_own_alphabet():
    text = f"0\t1\t{OTHER}\t{OTHER}\n0\t1\ta\tA\n1\n--\n0\t1\ta\tX\n0\t1\tb\tY\n1\n"
    analyser = Analyser(as_analyser(read_compiled(text.encode(), "file")))
    assert [analyser.analyze(word) for word in "abcA"] == [["A", "X"], ["Y", "b"], ["c"], []]


@pytest.mark.parametrize("form", ["hfst", "hfstol", "foma", "openfst-log", "att.gz"])
@pytest.mark.parametrize("generator", [False, True])
def test_twolc_knows_which_way_its_own_export_faces(form, generator):
    data = written(from_att("0 1 a b; 1 2 <n> @0@; 2"), form, generator=generator)
    analyser = Analyser(as_analyser(read_compiled(data, "file")))
    assert analyser.analyze("b") == ["a<n>"]
    assert analyser.generate("a<n>") == ["b"]


@needs("hfst-invert")
def test_a_generator_that_hfst_has_inverted_is_an_analyser():
    data = hfst("hfst-invert", written(from_att("0 1 a b; 1"), "hfst", generator=True)).stdout
    assert Analyser(as_analyser(read_compiled(data, "file"))).analyze("b") == ["a"]
