"""No argument is dropped in silence."""

from pathlib import Path

import click
import pytest
from support import command_line, twolc

RULES = 'Alphabet a t t:d ;\nRules\n"voicing" t:d <=> a _ ;\n'
LEXICON = "LEXICON Root\nat # ;\n"


def single_options(group, path=()):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        if isinstance(command, click.Group):
            yield from single_options(command, (*path, name))
        for option in command.params:
            if isinstance(option, click.Option) and not (option.multiple or option.is_flag):
                yield " ".join([*path, name, option.opts[0], "one", option.opts[-1], "two"])


@pytest.mark.parametrize("call", list(single_options(command_line)))
def test_every_option_with_one_value_refuses_a_second(call):
    assert "takes one value here, but has one and two" in twolc(*call.split(), status=2).stderr


def test_the_same_value_may_come_twice(write):
    write("r", RULES)
    assert "at gives ad" in twolc("explain", "-rr", "--rules=r", "at").stdout


def test_words_that_look_like_options_are_no_repeats(write):
    write("r", RULES)
    assert "-r" in twolc("explain", "-r", "r", "--", "-r", "x").stdout


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("compile r --limit results=1 --limit results=2", "results has two values, 1 and 2"),
        ("compile r --emit expanded -f att", "--emit makes no automata"),
        ("compile r --emit expanded --intersect", "--emit makes no automata"),
        ("compile r --emit expanded --verify", "--emit makes no automata"),
        ("compile r --emit expanded -o out.hfst", "does not write .hfst"),
        ("compile r --output=", "the file name is empty"),
        ("compile r --format=", "is not one of"),
        ("compile r --encoding=", "no text encoding"),
        ("compile r -o out.foma", "does not write .foma"),
        ("draw -r r -o out.pdf", "does not write .pdf for this; it writes .dot, .svg, .png"),
        ("draw -r r -o out.svg.GZ", "does not write .svg.gz"),
        ("draw -r r -o out.html", "does not write .html"),
        ("report r -o out.pdf", "does not write .pdf for this; it writes .html"),
        ("report r -o out.md", "does not write .md"),
    ],
)
def test_a_call_that_cannot_be_obeyed_whole_is_refused(call, message, write):
    write("r", RULES)
    assert message in twolc(*call.split(), status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["r"]


@pytest.mark.parametrize(
    ("call", "beginning"),
    [
        ("draw -r r -o out.gv", b"digraph"),
        ("draw -r r -f dot -o out.pdf", b"digraph"),
        ("report r -o out.htm", b"<!"),
        ("compile r -o out.tmp", b"HFST"),
        ("compile r -f tables -o out.json", b"ALPHABET"),
        ("compile --resolve-left -f tropical-openfst -d r -o out", b"HFST"),
    ],
)
def test_names_that_promise_no_other_format_are_written(call, beginning, write):
    write("r", RULES)
    twolc(*call.split())
    assert Path(call.split()[-1]).read_bytes().startswith(beginning)


@pytest.mark.parametrize("call", ["draw -l l -R", "compile t -D", "compile r --emit expanded -R"])
def test_an_option_without_effect_gets_a_warning(call, write):
    write("l", LEXICON)
    write("t", twolc("compile", write("r", RULES)).stdout)
    assert f"{call.split()[-1]} has no effect" in twolc(*call.split()).stderr


def test_standard_input_cannot_hold_both_rules_and_words():
    assert twolc("generate", "-r", "-", "at", input=RULES).stdout == "at\tad\n\n"
    assert "give words as arguments" in twolc("generate", "-r", "-", input=RULES, status=2).stderr
