"""Our loops give the tokens and the trees that Lark's do."""

import pytest
from lark import Token
from support import ROOT

from twolc.diagnostics import Source
from twolc.notation.hfst_twolc import syntax
from twolc.notation.parsing import Node, Notation
from twolc.project import inputs


def whole(tree):
    if isinstance(tree, Node):
        return tree.data, tree.start_pos, tree.end_pos, tree.depth, [*map(whole, tree.children)]
    return tree.type, tree.value, tree.start_pos, tree.end_pos


def test_tokens_are_larks():
    text = 'Alphabet a b:c %: ;\n! note\nRules "r" a:0 <=> [ b | .#. ]+ _ except where ; @ "'
    notation = syntax.NOTATION
    ours = notation.tokens(Source("rules", text))
    assert [*map(whole, ours)] == [*map(whole, notation._lark.lex(text))]


@pytest.mark.parametrize("path", sorted((ROOT / "grammars").rglob("*.twol")), ids=lambda p: p.stem)
def test_trees_are_larks(path, monkeypatch):
    compared, parse = [], Notation.parse

    def parse_both_ways(notation, source, tokens):
        parser = notation._lark.parse_interactive("")
        for token in tokens:
            parser.feed_token(token)
        tree = parse(notation, source, tokens)
        compared.append(whole(tree) == whole(parser.feed_token(Token("$END", ""))))
        return tree

    monkeypatch.setattr(Notation, "parse", parse_both_ways)
    inputs.read_rules(Source(path.name, path.read_text("utf-8")), True)
    assert compared
    assert all(compared)
