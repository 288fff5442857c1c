"""`twolc finnish` and the Tagger, set up with the sample list. The texts are model-written."""

import json
import pickle
import random
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import conllu
import pytest
from support import DATA, ROOT, twolc

from twolc import Tagger, TwolcError
from twolc.finnish.tagging import tokens

pytestmark = pytest.mark.slow

SAMPLE = ROOT / "grammars" / "finnish" / "sample.tsv"
PYKKO = (
    "-\tKivi|pelto\t-\tproper\t1\tlt:ll\t-\t-\t-\t-\n"
    "-\tAzorit\t-\tproper-pl\t6\t-\t-\t-\t-\t-\n"
    "-\tŠuković\t-\tproper\t5\t-\t-\t-\t-\t-\n"
    "-\tHJK\t-\tproper\t18B\t-\t-\t-\t-\t-\n"
    "Cap\tlanti\t-\tproper\t5\tnt:nn\t-\t-\t-\t4.000\n"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    names = tmp_path_factory.mktemp("names")
    (names / "pykko.tsv").write_text(PYKKO, encoding="utf-8")
    (names / "mine.txt").write_text("Nimi\nVirtanen\nRaukka\nPuutti\t5*C\n", encoding="utf-8")
    (names / "LICENSE.txt").write_text("Not\ta list", encoding="utf-8")
    folder = tmp_path_factory.mktemp("finnish")
    twolc("finnish", "setup", "--strict", "--kotus", SAMPLE, "--names", names, "--data", folder)
    return folder


@pytest.fixture(scope="module")
def tagger(folder):
    return Tagger.load(folder)


def tag(folder, text, *options, status=0):
    return twolc("finnish", "tag", "--data", folder, *options, input=text, status=status)


def word(tagger, text):
    """The token after the star."""
    return next(t for t in tagger.tag(text.replace("*", "")) if t.start == text.index("*"))


@pytest.mark.parametrize(
    ("text", "lemma", "upos", "case"),
    [
        ("Se on *Helsingin talo.", "Helsinki", "PROPN", "Gen"),
        ("*Tampereella on talo.", "Tampere", "PROPN", "Ade"),
        ("*Talossa on kivi.", "talo", "NOUN", "Ine"),
        ("SE ON *TALOSSA", "talo", "NOUN", "Ine"),
        ("Se on *linja-autossa.", "linja-auto", "NOUN", "Ine"),
        ("Se on *EU-talossa.", "EU-talo", "NOUN", "Ine"),
        ("Hän on *20-vuotias.", "20-vuotias", "ADJ", "Nom"),
        ("Se on *5:ssä talossa.", "5", "NUM", "Ine"),
        ("Se on 20 *%:n talo.", "%", "NOUN", "Gen"),
        ("Se on 20 *%:lla.", "%", "NOUN", "Ade"),
        ("Se on 20 *$:n talo.", "$", "NOUN", "Gen"),
        ("Se on *lain talo.", "laki", "NOUN", "Gen"),
        ("Se on *XYZ:lle.", "XYZ", "PROPN", "All"),
        ("Se on *6. talo.", "6.", "ADJ", None),
        ("Se on *esim. talo.", "esim.", "ADV", None),
        ("Se on *Ison-Britannian talo.", "Iso-Britannia", "PROPN", "Gen"),
        ("Se on *Pöllösellä.", "Pöllönen", "PROPN", "Ade"),
        ("Se on *Kurjenmäellä.", "Kurjenmäki", "PROPN", "Ade"),
        ("Se on *vimpulatalossa.", "vimpulatalo", "NOUN", "Ine"),
        ("Se on *talossaki.", "talo", "NOUN", "Ine"),
        ("Se on *kivi- ja talo.", "kivi", "NOUN", "Nom"),
        ("Katso *www.example.org/a#b.", "www.example.org/a#b", "SYM", None),
        ("Se on *Kivipellolla.", "Kivipelto", "PROPN", "Ade"),
        ("Se on *Azoreilla.", "Azorit", "PROPN", "Ade"),
        ("Se on *Šukovićilla.", "Šuković", "PROPN", "Ade"),
        ("Se on *HJK:ssa.", "HJK", "PROPN", "Ine"),
        ("Se on *Virtaselle.", "Virtanen", "PROPN", "All"),
        ("Se on *Raukalle.", "Raukka", "PROPN", "All"),
        ("Se on *Puutille.", "Puutti", "PROPN", "All"),
    ],
)
def test_words_of_running_text(tagger, text, lemma, upos, case):
    found = word(tagger, text)
    assert (found.lemma, found.upos, found.features.get("Case")) == (lemma, upos, case)


def test_the_clause_decides_the_form_of_a_verb(tagger):
    assert word(tagger, "Hän ei koskaan *sano.").features["Connegative"] == "Yes"
    assert word(tagger, "*Sano se!").features["Mood"] == "Imp"
    assert word(tagger, "Hän voi *antaa sen.").features["VerbForm"] == "Inf"
    assert word(tagger, "Hän *antaa sen.").features["VerbForm"] == "Fin"


@pytest.mark.parametrize("name", ["Zorbel", "Zorbeli"])
def test_the_document_shows_the_base_form_of_a_name(tagger, name):
    assert word(tagger, f"Se on *Zorbelille. Se on {name}.").lemma == name


def test_tokens_have_offsets_candidates_and_a_mark_for_guesses(tagger):
    text = "  Ettei Zorbel\tanna sitä.\r\n"
    found = tagger.tag(text)
    assert [text[t.start : t.end] for t in found] == ["Ett", "ei", "Zorbel", "anna", "sitä", "."]
    assert [t.lemma for t in found] == ["että", "ei", "Zorbel", "antaa", "se", "."]
    assert [t.text for t in found if t.guessed] == ["Zorbel"]
    assert "Imp" in [each.features.get("Mood") for each in found[3].candidates]


def test_a_tagger_pickles_without_its_folder(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "copy")
    pickled = pickle.dumps(Tagger.load(tmp_path / "copy"))
    shutil.rmtree(tmp_path / "copy")
    assert pickle.loads(pickled).tag("taloissa")[0].lemma == "talo"


@pytest.mark.parametrize(
    "cut",
    [
        "Se|maksoi|10 000|€|,|eli|3,5|%|.",
        "Hän|sanoi|:|”|Talo-|ja|EU:n|linja-auto|!|”",
        "Se|oli|6.12.1917|klo|12.30|(|ks.|s.|5|)|.",
        "J.|Virtanen|on|2.|ja|se|on|1939–1945|...",
    ],
)
def test_tokens(tagger, cut):
    text = cut.replace("|", " ")
    for spaced, tight in (" ,", ","), (" .", "."), (" :", ":"), ("” T", "”T"), (" ! ", "!"):
        text = text.replace(spaced, tight)
    assert [[t.text for t in each] for each in tagger.sentences(text)] == [cut.split("|")]


@pytest.mark.parametrize(
    "sign",
    [
        "🇫🇮",
        "1\ufe0f\u20e3",
        "👩🏽\u200d🤝\u200d👨🏻",
        "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
        "HTTPS://EXAMPLE.ORG/A",
        "https://example.org/Turku_(kaupunki)",
    ],
)
def test_an_emoji_or_an_address_is_one_symbol(tagger, sign):
    found = tagger.tag(f"({sign}) {sign}.")
    assert [t.text for t in found] == ["(", sign, ")", sign, "."]
    assert found[1].upos == "SYM"


def test_a_law_comes_into_force(tmp_path):
    words = tmp_path / "words.tsv"
    words.write_text(SAMPLE.read_text("utf-8") + "voima\t\tsubstantiivi\t10\n", "utf-8")
    twolc("finnish", "setup", "--kotus", words, "--data", tmp_path / "data")
    assert word(Tagger.load(tmp_path / "data"), "Laki tulee *voimaan.").lemma == "voima"


@pytest.mark.parametrize("text", [b"talo", [b"talo"]])
def test_bytes_are_refused(tagger, text):
    for method in tagger.sentences, tagger.conllu, tagger.retag:
        with pytest.raises(TypeError, match="expected a string, not bytes"):
            list(method(text))


def test_sentences(tagger):
    text = "Otsikko\nSe on esim. Oulu. ”Onko?” hän sanoi. Talo, kivi jne. "
    text += "Se on\ntalo\n\nja kivi. :) 1. Talo"
    firsts = [sentence[0].text for sentence in tagger.sentences(text)]
    assert firsts == ["Otsikko", "Se", "”", "Talo", "Se", "ja", "1."]


ODD_TEXT = (
    "\n \tEttei  se\u00a0ole 10\u00a0000 | _ # a\\s\r\n\r\npo\u0308yta\u0308 👩‍💻 天津 \x1c\x07 "
    "-- ' x:y :) İ ǅ ½ ²a a_b \u00ad \u200b e\u0301 -a- C#-talo " + "a" * 3000 + "\u2028.\n"
)


def restored(output):
    text = ""
    for sentence in conllu.parse(output):
        inside = 0
        for token in sentence:
            if isinstance(token["id"], int) and token["id"] <= inside:
                continue
            inside = token["id"][-1] if isinstance(token["id"], tuple) else 0
            misc = token["misc"] or {}
            after = "" if "SpaceAfter" in misc else misc.get("SpacesAfter", r"\s")
            blanks = [misc.get("SpacesBefore", ""), after]
            before, after = (
                b.replace(r"\s", " ").encode().decode("unicode_escape") for b in blanks
            )
            text += before + token["form"] + after
    return text


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_no_character_is_lost(folder, codec):
    output = tag(folder, ODD_TEXT.encode(codec)).stdout
    assert restored(output) == ODD_TEXT
    assert all(all(line.split("\t")) for line in output.split("\n") if line)


def test_any_string_is_tagged_whole(tagger):
    parts = [*" \n-–/:'’.,#+_%5Aaİßé²天\u0301\u00ad\u200b", "talo", "Oulu", "ssa", "EU", "ettei"]
    chance = random.Random(17)
    for _ in range(1000):
        text = "".join(chance.choices(parts, k=chance.randint(1, 6)))
        found = tagger.tag(text)
        assert "".join("".join(t.text for t in found).split()) == "".join(text.split())
        assert all(t.lemma and text[t.start : t.end] == t.text for t in found), text
        if form := text.replace("\n", ""):
            row = next(tagger.retag(f"1\t{form}" + "\t_" * 8)).split("\t")
            assert row[1] == form
            assert row[2]


@pytest.mark.parametrize("size", [1, 7, 50])
def test_text_may_be_cut_anywhere(tagger, size):
    text = "Se on esim. 10 000 talon 6. kivi, www.example.org ja EU:n.  Ettei se ole -5.\n" * 3
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    assert list(tagger.conllu(pieces)) == list(tagger.conllu(text))


def test_an_endless_text_is_tagged_as_it_comes(tagger):
    endless = iter(lambda: "talo ja kivi ", None)
    assert len(next(tagger.sentences(endless))) == tokens.LONGEST_SENTENCE


def test_a_fused_word_has_two_lines_under_its_own(folder):
    lines = tag(folder, "ellemme").stdout.split("\n")[2:5]
    assert [line.split("\t")[:4] for line in lines] == [
        ["1-2", "ellemme", "_", "_"],
        ["1", "jos", "jos", "SCONJ"],
        ["2", "emme", "ei", "AUX"],
    ]


def test_conllu_keeps_all_but_the_three_columns(folder):
    given = "# a = b\n1\tTalot\tx\tX\tN\t_\t0\troot\t_\tA=B\n1.1\ton\t_\t_\t_\t_\t_\t_\t0:root\t_\n"
    wanted = given.replace("x\tX\tN\t_", "talo\tNOUN\tN\tCase=Nom|Number=Plur") + "\n"
    assert tag(folder, given, "--input", "conllu").stdout == wanted
    assert "say --input conllu" in tag(folder, given).stderr


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"talo\np\xf6yt\xe4", [], "<stdin>:2: error: byte 0xF6 is not UTF-8"),
        (b"a\0b", [], "this is binary data"),
        (b"\n1\ttalo\n", ["--input", "conllu"], "<stdin>:2: error: a line has 10 columns"),
        (b"", ["nowhere"], "nowhere: error: cannot read it"),
    ],
)
def test_faulty_text(folder, content, options, message):
    assert message in tag(folder, content, *options, status=1).stderr


def test_a_code_page_can_be_named(folder):
    assert "\tkäsi\tNOUN" in tag(folder, "kädessä".encode("cp1252"), "--encoding", "cp1252").stdout


def test_a_treebank_teaches_choices_words_and_its_way_with_hyphens(write, tmp_path):
    rows = [
        ("EU-talo", "EU#talo", "NOUN", "Case=Nom|Number=Sing"),
        ("sitten", "sitten", "ADP", "AdpType=Post"),
        ("hmjaa", "hmjaa", "INTJ", "_"),
    ]
    sentence = "".join(
        f"{n}\t{form}\t{lemma}\t{upos}\t_\t{features}\t_\t_\t_\t_\n"
        for n, (form, lemma, upos, features) in enumerate(rows, 1)
    )
    treebank = write("treebank", (sentence + "\n") * 20)
    twolc("finnish", "setup", "--kotus", SAMPLE, "--treebank", treebank, "--data", "data")
    found = conllu.parse(tag("data", "YK-talo sitten hmjaa linja-auto").stdout)[0]
    assert [t["upos"] for t in found] == ["NOUN", "ADP", "INTJ", "NOUN"]
    assert [t["lemma"] for t in found] == ["YK#talo", "sitten", "hmjaa", "linja-auto"]
    assert Tagger.load(tmp_path / "data").tag("YK-talo")[0].lemma == "YK-talo"


@pytest.mark.parametrize(
    ("option", "content", "message"),
    [
        ("--treebank", "1\ttalo" + "\t_" * 8, "this treebank has no lemmas"),
        ("--treebank", "Se on talo.", "given:1: error: a line has 10 columns"),
        ("--names", "Oulu\tcity", "given:1:1: error: city is not a class"),
    ],
)
def test_a_faulty_setup_writes_nothing(write, tmp_path, option, content, message):
    arguments = "--kotus", SAMPLE, option, write("given", content), "--data", "data"
    assert message in twolc("finnish", "setup", *arguments, status=1).stderr
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("tagger.json", lambda data: data[:100], "tagger.json is damaged"),
        ("tagger.json", lambda data: json.dumps(json.loads(data) | {"version": 99}).encode(), "99"),
        ("finnish.fst", lambda data: data[:-1], "is not the one that tagger.json was made with"),
    ],
)
def test_damaged_data(folder, tmp_path, name, change, message):
    shutil.copytree(folder, tmp_path / "copy")
    (tmp_path / "copy" / name).write_bytes(change((folder / name).read_bytes()))
    with pytest.raises(TwolcError, match=message):
        Tagger.load(tmp_path / "copy")


def test_data_of_version_1_opens():
    """Its weights, and not the order of the analyses, make kuusi a numeral."""
    found = Tagger.load(DATA / "finnish-tagger-1").tag("kuusi hmjaa")
    assert [(t.lemma, t.upos) for t in found] == [("kuusi", "NUM"), ("hmjaa", "INTJ")]


def test_tagging_before_setup_says_what_to_do(tmp_path):
    assert "run twolc finnish setup --data" in tag(tmp_path, "talo", status=1).stderr


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        whole = SAMPLE.read_bytes()
        half = whole[: whole.index(b"\n", len(whole) // 2) + 1]
        answers = {
            "/list": (whole, len(whole)),
            "/cut": (half, len(whole)),
            "/cut-unannounced": (half, None),
            "/cut-at-source": (half + b"ta", len(half) + 2),
            "/wrong": (b"<html></html>", 13),
        }
        if self.path not in answers:
            self.send_error(404)
            return
        body, length = answers[self.path]
        self.send_response(200)
        if length:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def publish(monkeypatch, tmp_path):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "home")
    with HTTPServer(("127.0.0.1", 0), Publisher) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        yield lambda path: monkeypatch.setenv("TWOLC_KOTUS_URL", address + path)
        server.shutdown()


def test_setup_fetches_the_list_into_the_data_folder(publish):
    publish("/list")
    told = twolc("finnish", "setup").stderr
    assert "(100%)" in told
    assert "Kotimaisten kielten keskus" in told
    assert "far fewer than Kotus's" in told
    assert "\ttalo\tNOUN" in twolc("finnish", "tag", input="taloissa").stdout


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("/cut", "the download broke off after"),
        ("/cut-unannounced", "the download broke off before the last letter"),
        ("/cut-at-source", "the download broke off in the middle of a line"),
        ("/wrong", "what the server sent is not the Kotus word list"),
        ("/missing", "the server answers 404"),
    ],
)
def test_a_failed_download_writes_nothing(publish, tmp_path, path, message):
    publish(path)
    told = twolc("finnish", "setup", status=1).stderr
    assert message in told
    assert "--kotus FILE" in told
    assert not (tmp_path / "home").exists()
