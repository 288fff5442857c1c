"""Coverage-guided fuzzing of every reader, with atheris: `make fuzz`.

The first byte of an input picks the reader. Anything but a result or a TwolcError is a finding,
and belongs in tests/data/fuzz, whose files `test_fuzz.py` replays.
"""

import sys
import warnings
import zlib
from io import BufferedReader, BytesIO
from pathlib import Path

ROOT = Path(__file__).parent.parent
COMPILED = ROOT / "tests" / "data" / "compiled"
LIMITS = {
    "rule_states": 2000,
    "build_states": 20_000,
    "results": 5,
    "expansions": 50,
    "repetition": 9,
}
WORDS = ["", "a", "at", "ad", "spy+s", "spies", "ä0"]
MODEL = """Final [Suffix] ; Define V = a | e ; Define C = ? - V ; Slots Both = [Alone S] ; Beam 9 ;
Archiphoneme A = <a ..> a, e ;
Endings [Suffix] 0 after [Alone] cost 2 ; <# C*> s, As +Pl after [S] ;
Category N [Both] samples +Pl ;
Paradigm cat 0 strong not <C y> cost 1 ; 0 [Alone] ; 0 [S] weak ;
Paradigm spy y <C> ; y [Alone] ; ie [S] ;
Gradation A <V> t ~ d unchanged cost 1 ;
Words N [Alone] a ad ;
Compound "-" before [N] ; Compound [N] ending [Suffix] before [N] cost 1 ;
"""


def grammar(data):
    from twolc.formats.writing import grammar_bytes
    from twolc.inspection.testing.pair_tests import marked_tests, run_tests
    from twolc.inspection.verdicts.objections import Judge
    from twolc.project.inputs import read_grammar
    from twolc.rules.conflicts import conflict_warnings
    from twolc.runtime import building
    from twolc.source import decode

    compiled = read_grammar(decode(data, "fuzz"), resolve=len(data) % 2)
    outcomes = run_tests(Judge(compiled), marked_tests(compiled.source, compiled.alphabet))
    for each in *compiled.warnings, *conflict_warnings(compiled), *(o.failure for o in outcomes):
        str(each)
    look_up(building.driver(building.lexicon_transducer(None, [compiled]), [compiled]))
    for form in "hfst", "foma", "att":
        b"".join(grammar_bytes(compiled, form))
    tables = b"".join(grammar_bytes(compiled, "tables"))
    try:
        read_grammar(decode(tables, "tables"))
    except Exception as problem:
        raise AssertionError("written tables do not read back") from problem
    b"".join(grammar_bytes(compiled, "rul"))


def lexicon(data):
    from twolc import Analyzer, Lexicon, Rules
    from twolc.source import decode

    rules = Rules.parse('Alphabet a t t:d 0:e ; Rules "r" t:d <=> a _ ; "s" 0:e => s _ s ;')
    driver = Analyzer(rules, Lexicon.parse(decode(data, "fuzz").text))
    for analyzer in driver, driver.build():
        look_up(analyzer._analyser.transducer)


def analyser(data):
    """The checksum is made right, or the fuzzer would get no further."""
    from twolc.runtime.storage import load

    look_up(load(data[:12] + zlib.crc32(data[16:]).to_bytes(4, "little") + data[16:], "fuzz"))


def stream(data):
    from twolc.runtime.words import words_of
    from twolc.source import read_lines

    for batch in read_lines(BufferedReader(BytesIO(data)), str, "cp1252"):
        " ".join(words_of(" ".join(batch))).encode()


def model(data):
    """A model, and after a form feed perhaps its dictionary."""
    from twolc import Guesser
    from twolc.source import decode

    guesser = Guesser.parse(*decode(data, "fuzz").text.split("\f")[:2])
    "".join(each for found in guesser.guess_many(WORDS, fold_case=True) for each in found).encode()


def word_list(data):
    from twolc.finnish.kotus.entries import convert
    from twolc.source import decode

    convert(decode(data, "fuzz")).lexc.encode()


def compiled(data):
    """Another tool's file, as an analyser and as rules, and written out again."""
    from twolc.diagnostics import TwolcError, error
    from twolc.formats import reading, writing

    if not reading.is_compiled(data):
        raise error("format", "this is a source file")
    named = reading.read_compiled(data, "fuzz")
    transducer = reading.as_analyser(named)
    look_up(transducer)
    if rules := reading.as_rules(named, "fuzz"):
        b"".join(writing.grammar_bytes(rules, "hfst"))
    for form in "hfstol", "hfst", "att":
        exported = b"".join(writing.analyser_bytes(transducer, form))
        try:
            assert not exported or reading.read_compiled(exported, "export")
        except TwolcError as problem:
            raise AssertionError(f"a written {form} file does not read back") from problem


class NoFiles:
    """In place of the files that an expression or a script names."""

    def source(self, name, place):
        from twolc.diagnostics import error

        raise error("file", f"there is no file {name}", place)

    def transducer(self, _kind, name, place):
        return self.source(name, place)


def expression(data):
    """A file with one Xerox expression, or a script."""
    from twolc.notation.xfst import scripts
    from twolc.project.inputs import stage_kind
    from twolc.source import decode

    source = decode(data, "fuzz")
    is_script = stage_kind(source) == "script"
    read = scripts.run_script if is_script else scripts.read_expression_file
    look_up(read(source, NoFiles()).transducer)


def look_up(transducer):
    from twolc.runtime.analyser import Analyser

    running = Analyser(transducer)
    for word in WORDS:
        "".join([*running.analyze(word), *running.generate(word)]).encode()
    running.paradigm("a")


READERS = [grammar, lexicon, analyser, stream, model, word_list, compiled, expression]


def try_input(data):
    """Whether the input was accepted."""
    from twolc import TwolcError, limited

    try:
        with limited(**LIMITS), warnings.catch_warnings(action="ignore"):
            READERS[data[0] % len(READERS) if data else 0](data[1:])
    except TwolcError as problem:
        str(problem)
        return False
    return True


def seeds():
    from random_dialect import random_grammar
    from random_lexicon import random_lexicon

    from twolc.formats.writing import grammar_bytes
    from twolc.project.inputs import read_grammar
    from twolc.source import from_text, read_source

    english = ROOT / "grammars" / "english" / "rules.twol"
    one_rule = read_grammar(from_text('Alphabet a t t:d ; Rules "r" t:d <=> a _ ;'))
    samples = {
        grammar: [
            english.read_bytes(),
            b'Surface a b ; Morphophonemes K ; Features "#" ; Boundary "#" ; Set S = {a, b} - b ;'
            b'Define D = (a)* .. ; Rule "r" K:<a, b>, 0:a <=> -D _ <S, "#"> ;'
            b"except _ =:-a ; skip b ;",
            *(random_grammar(seed)[0].encode() for seed in range(8)),
            *(
                b"".join(grammar_bytes(read_grammar(read_source(english)), f))
                for f in ("tables", "rul")
            ),
        ],
        lexicon: [
            b'CONTINUATIONS (N = Case #) END LEXICON Root at N "S"; LEXICON Case 0 # ""; a N ""',
            *(random_lexicon(seed).encode() for seed in range(6)),
        ],
        analyser: [path.read_bytes() for path in (ROOT / "tests/data/formats").glob("*.fst")],
        model: [MODEL.encode(), f"{MODEL}\fspy N agent\n! note\nat N/cat*A\n".encode()],
        word_list: [
            (ROOT / "grammars/finnish/sample.tsv").read_bytes()[:1900].rpartition(b"\n")[0]
        ],
        compiled: [
            *(path.read_bytes() for path in sorted(COMPILED.iterdir()) if path.suffix != ".md"),
            *(b"".join(grammar_bytes(one_rule, form)) for form in ("hfst", "foma", "att")),
        ],
        expression: [
            b'[a:b::1 | {ad} | \\t]* .o. a -> 0 || .#. _ ?, t _ ,, [..] (->) "+s" // _ d ;',
            b"define V a | e ; define F(X) X^{1,2} - $V ;\nregex F(?) @-> t ... d ;\ninvert net\n",
            b"[a => _ t] & ~$[d d] .P. [s:0 / a].r | [a+ .x. t]",
        ],
        stream: ["a b\r\nä\n".encode(codec) for codec in ("utf-8", "utf-16", "cp1252")],
    }
    return [bytes([READERS.index(reader)]) + each for reader in samples for each in samples[reader]]


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["twolc"]):
        samples = seeds()
        for sample in samples:
            try_input(sample)
    for number, sample in enumerate(samples):
        Path(sys.argv[-1], f"seed-{number}").write_bytes(sample)
    atheris.Setup(sys.argv, lambda data: try_input(data) and None)
    atheris.Fuzz()
