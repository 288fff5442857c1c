"""The stored tables are Lark's, and our loops give the tokens and the trees that Lark's do."""

import shutil

import lark
import pytest
from support import ROOT

from twolc import Guesser
from twolc.diagnostics import Source
from twolc.notation import parse_tables
from twolc.notation.hfst_twolc import syntax
from twolc.notation.parsing import Notation
from twolc.notation.trees import Node
from twolc.project.loading import Loader

GRAMMARS = sorted((ROOT / "twolc").rglob("*.lark"))
SAMPLES = sorted(
    path
    for path in (ROOT / "grammars").rglob("*")
    if path.suffix in (".twol", ".regex", ".xfscript", ".assoc")
)


def whole(tree):
    if isinstance(tree, Node):
        return tree.data, tree.start_pos, tree.end_pos, tree.depth, [*map(whole, tree.children)]
    return tree.type, tree.value, tree.start_pos, tree.end_pos


def as_node(tree):
    if isinstance(tree, lark.Tree):
        return Node(str(tree.data), [*map(as_node, tree.children)])
    return tree


@pytest.mark.parametrize("grammar", GRAMMARS, ids=lambda path: path.stem)
def test_stored_tables_are_fresh(grammar):
    stored = parse_tables.stored_tables(grammar)
    assert stored == parse_tables.made_tables(grammar), "run make compiled"


def test_an_edited_grammar_is_not_read_with_its_old_tables(tmp_path):
    original = ROOT / "twolc" / "notation" / "hfst_twolc" / "hfst_twolc.lark"
    shutil.copy(original.with_suffix(".json"), tmp_path)
    edited = tmp_path / original.name
    edited.write_text(original.read_text("utf-8").replace('"Sets"', '"Classes"'), "utf-8")
    tokens = Notation(edited, {}).tokens(Source("rules", "Sets Classes"))
    assert [token.type for token in tokens] == ["TERM", "SETS"]


def test_tokens_are_larks():
    text = 'Alphabet a b:c %: ;\n! note\nRules "r" a:0 <=> [ b | .#. ]+ _ except where ; @ "'
    notation = syntax.NOTATION
    ours = notation.tokens(Source("rules", text))
    assert [*map(whole, ours)] == [*map(whole, notation._lark.lex(text))]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_trees_are_larks(path, monkeypatch):
    compared, parse = [], Notation.parse

    def parse_both_ways(notation, source, tokens):
        parser = notation._lark.parse_interactive("")
        for token in tokens:
            parser.feed_token(
                lark.Token(token.type, token.value, token.start_pos, end_pos=token.end_pos)
            )
        tree = parse(notation, source, tokens)
        compared.append(whole(tree) == whole(as_node(parser.feed_token(lark.Token("$END", "")))))
        return tree

    monkeypatch.setattr(Notation, "parse", parse_both_ways)
    if path.suffix == ".assoc":
        Guesser.load(path)
    else:
        Loader(lambda _warnings: None).link(path)
    assert compared
    assert all(compared)
