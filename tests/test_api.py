"""The public interface, and the files that a release has promised to open."""

import pickle
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import DATA, ENGLISH

import twolc
from twolc import Analyzer, Lexicon, Rules, TwolcError

WORDS = ["spies", "stopped", "foxes", "foxs", "moving"] * 40
RELEASED = (DATA / "formats" / "analyser-1.fst").read_bytes()


@pytest.fixture
def english():
    return Analyzer(Rules.load(ENGLISH / "rules.twol"), Lexicon.load(ENGLISH / "lexicon.lexc"))


def test_every_public_name_is_there_and_documented():
    documents = "".join(
        page.read_text("utf-8") for page in (DATA.parent.parent / "docs").glob("*.md")
    )
    assert [
        name for name in twolc.__all__ if name not in documents or not getattr(twolc, name)
    ] == []


def test_saving_and_pickling(english, tmp_path):
    expected = english.analyze_many(WORDS)
    assert expected[:4] == [["spy+N+Pl", "spy+V+Sg3"], ["stop+V+Past"], ["fox+N+Pl"], []]
    english.save(tmp_path / "a.fst")
    for copy in Analyzer.load(tmp_path / "a.fst"), pickle.loads(pickle.dumps(english)):
        assert copy.analyze_many(WORDS) == expected
        assert copy.generate_many(["wish+V+Sg3"]) == [["wishes"]]
    assert pickle.loads(pickle.dumps(Rules.load(ENGLISH / "rules.twol"))).generate("spy+s") == [
        "spies"
    ]


def test_threads_share_an_analyser(english):
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(english.analyze_many, [WORDS] * 8))
    assert found == [english.build().analyze_many(WORDS)] * 8


@pytest.mark.slow
def test_a_local_dask_cluster(english):
    from distributed import Client, LocalCluster

    options = {
        "n_workers": 2,
        "threads_per_worker": 2,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        shared = client.scatter(english, broadcast=True)
        parts = [client.submit(Analyzer.analyze_many, shared, WORDS[n::4]) for n in range(4)]
        assert client.gather(parts) == [english.analyze_many(WORDS[n::4]) for n in range(4)]


def test_errors_are_values_that_can_be_pickled():
    with pytest.raises(TwolcError) as raised:
        Rules.parse("Surface a ;\nSet S = b ;")
    (diagnostic,) = pickle.loads(pickle.dumps(raised.value)).diagnostics
    assert (diagnostic.code, diagnostic.as_json()["line"]) == ("unknown-name", 2)


def test_a_string_is_not_taken_for_a_list_or_for_rules(english):
    with pytest.raises(TypeError, match="single string"):
        english.analyze_many("spies")
    with pytest.raises(TypeError, match="load"):
        Analyzer("rules.twol", "lexicon.lexc")


def test_other_libraries():
    (machine,) = Rules.parse('Surface a b ; Rule "r" a:b => b _ ;').to_pyformlang()
    assert machine.accepts([("b", "b"), ("a", "b")])
    assert not machine.accepts([("a", "b")])
    assert Lexicon.load(ENGLISH / "lexicon.lexc").to_networkx()["Noun"]["#"] == {"entries": 2}


def test_the_files_of_format_1_open():
    folder = DATA / "formats"
    for analyzer in (
        Analyzer.load(folder / "analyser-1.fst"),
        pickle.loads((folder / "analyser-1.pickle").read_bytes()),
    ):
        assert analyzer.analyze("ad") == ["b+N", "at+N"]
        assert analyzer.analyze("t") == []
    assert Analyzer.load(folder / "analyser-1-notes.fst").analyze("ad") == ["at\tRoot S"]
    assert Rules.load(folder / "rules-1.tables").generate("atq") == ["adq"]


def test_a_cut_or_damaged_analyser_is_refused(write):
    flipped = [
        RELEASED[:at] + bytes([RELEASED[at] ^ 1]) + RELEASED[at + 1 :]
        for at in range(len(RELEASED))
    ]
    for data in *(RELEASED[:length] for length in range(len(RELEASED))), RELEASED + b"\0", *flipped:
        with pytest.raises(TwolcError, match="analyser"):
            Analyzer.load(write("a.fst", data))
    with pytest.raises(TwolcError, match="has format 3, and this twolc reads formats up to 2"):
        Analyzer.load(write("a.fst", RELEASED[:8] + b"\3" + RELEASED[9:]))


def test_a_right_checksum_does_not_excuse_wrong_numbers(write):
    refused = 0
    for at in range(16, len(RELEASED)):
        body = RELEASED[16:at] + b"\x7f" + RELEASED[at + 1 :]
        try:
            Analyzer.load(
                write("a.fst", RELEASED[:12] + zlib.crc32(body).to_bytes(4, "little") + body)
            ).analyze("ad")
        except TwolcError:
            refused += 1
    assert refused > len(RELEASED) // 2
