"""`twolc info`."""

import json

from support import ENGLISH, twolc

TABLES = """ALPHABET a b c
NULL 0
ANY =
SUBSET S a b
"pairs" 1 4
   a b a c
   a b b 0
1: 1 1 1 1
"narrow" 2 2
   S a
   = b
1: 2 1
2: 1 0
END
"""


def info(*arguments):
    return json.loads(twolc("info", "--json", *arguments).stdout)


def test_totals_pairs_and_alignment(write):
    assert twolc("info", write("tables", TABLES), "--pairs", "--alignment").stdout == (
        "      3 symbols\n      1 sets\n      2 automata\n      3 rows\n      6 columns\n"
        "      8 cells\n      4 pairs\n\n"
        "a b a:b c:0\n\n"
        '  1 "pairs" 1 4\n  2 "narrow" 2 2\n\n'
        "pair 1 2\na    1 1\nb    2 1\na:b  3 2\nc:0  4 0\n"
    )


def test_rules_are_aligned_as_their_written_tables(write):
    def alignments(path):
        record = info(path, "--alignment")
        pairs = list(map(tuple, record["pairs"]))
        return {
            each["title"]: (each["rows"], dict(zip(pairs, each["alignment"], strict=True)))
            for each in record["automata"]
        }

    rules = alignments(ENGLISH / "rules.twol")
    tables = alignments(write("tables", twolc("compile", ENGLISH / "rules.twol").stdout))
    assert rules
    assert rules == {title: tables[title] for title in rules}


def test_letter_trees_count_lexical_symbols(write):
    lexicon = "Multichar_Symbols xy\nLEXICON Root\nab N ;\nq:a0xy N ;\nLEXICON N\n# ;\n%0 # ;"
    totals = info(write("tables", TABLES), "-l", write("lexicon", lexicon))["totals"]
    assert [totals[name] for name in ("lexicons", "entries", "nodes", "branches")] == [2, 4, 6, 4]
