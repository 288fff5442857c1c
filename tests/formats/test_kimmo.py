"""What PC-KIMMO itself asks of a .rul file, and does with one."""

import re
import string

import pytest
from support import grammar

from twolc import Rules, TwolcError
from twolc.formats.kimmo import write_kimmo

ONLY_FIRST = """ALPHABET a b
NULL 0
ANY @
BOUNDARY #
RULE "pairs" 1 3
   a b {0}
   a b {0}
1: 1 1 1
RULE "a:b only first" 2 2
   a @
   b @
1: 2 2
2: 0 2
"""


def written(symbols="", title="voicing"):
    declared = " ".join(f"%{symbol}" for symbol in symbols)
    text = f'Alphabet a t t:d {declared} ; Rules "{title}" t:d <=> a _ ;'
    return "".join(write_kimmo(grammar(text)))


def signs(text):
    return {"COMMENT": ";", **dict(re.findall(r"(?m)^(NULL|ANY|BOUNDARY|COMMENT) (.*)", text))}


def test_the_boundary_is_fed_only_if_some_table_has_a_column_for_it():
    assert Rules.parse(ONLY_FIRST.format("@")).generate("aa") == ["aa", "ba"]
    with_column = ONLY_FIRST.replace("1 3", "1 4").replace("1 1 1", "1 1 1 1").format("# @")
    assert Rules.parse(with_column).generate("aa") == ["aa"]


def test_a_file_may_end_in_a_comment():
    assert Rules.parse(ONLY_FIRST.format("@") + "; the end").generate("a") == ["a", "b"]


@pytest.mark.parametrize("title", ["voice t; only after a", "a; b | c ~ 'd'"])
def test_no_name_holds_the_comment_sign(title):
    text = written(title=title)
    assert title in text
    assert text.count(signs(text)["COMMENT"]) == 1
    assert Rules.parse(text).generate("at") == ["ad"]


@pytest.mark.parametrize("symbols", ["", "0@#;=~%&$?*!|^`", "0@#%!|~&$?*^`=+-/<>,()[]{}\\'"])
def test_special_characters_are_single_bytes_that_no_symbol_has(symbols):
    text = written(symbols)
    chosen = set(signs(text).values())
    assert [len(sign.encode()) for sign in chosen] == [1, 1, 1, 1]
    assert not chosen & set(symbols + "atd")
    assert Rules.parse(text).generate(f"at{symbols}") == [f"ad{symbols}"]


def test_a_grammar_that_leaves_no_special_character_is_refused():
    with pytest.raises(TwolcError, match="PC-KIMMO needs four ASCII characters"):
        written(string.punctuation)


def test_there_is_room_for_252_symbols():
    more = [f"x{number}" for number in range(252 - len("atd"))]
    assert len(written(more).split("\n")[0].split()) == len(["ALPHABET"]) + 252
    with pytest.raises(TwolcError, match="PC-KIMMO takes 252 symbols, and this grammar has 253"):
        written([*more, "y"])
