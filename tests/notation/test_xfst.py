"""Xerox expressions and scripts, as files given to the commands. These tests need no peer."""

import string

import pytest
from relations import compiled, relation
from support import results, twolc

from twolc.transducers.whole import whole

BARE = "#'=`"
"""The punctuation that may stand unescaped after the first letter of a symbol."""


def symbols(expression):
    return [label.upper for label in whole(compiled(expression)).labels[1:]]


def generated(write, text, word, name="rules.regex"):
    return results(twolc("generate", "-r", write(name, text), word).stdout)[word]


def complaint(write, text, name="rules.regex"):
    return twolc("generate", "-r", write(name, text), "a", status=1).stderr


@pytest.mark.parametrize("sign", [*string.punctuation, " ", "0", "ε", "×", "\xa0"])
def test_each_character(sign):
    assert symbols(f"x%{sign}") == [f"x{sign}"]
    assert symbols(f'"\\{sign}"' if sign in '"\\' else f'"{sign}"') == [sign]
    if sign != "}":
        assert symbols(f"{{{sign}}}") == [sign]
    if sign in BARE or not sign.isascii():
        assert symbols(f"x{sign}y") == [f"x{sign}y"]


@pytest.mark.parametrize(
    ("expression", "same"),
    [
        ("a^2,3", "a a (a)"),
        ("a^<3", "(a) (a)"),
        ("a^>1", "a a+"),
        ("\\a:b", "[\\a]:b"),
        ("~a*", "~[a*]"),
        ("a b/c", "a c* b c*"),
        ("a | b & b", "b"),
        ("$?a & [a|b]^2", "a b | b a | b b"),
        ("$.[c c] & [c|b]^3", "c c b | b c c"),
        ("a # comment ; b\n c ! and ; more", "a c"),
        ("a ; # the end\n;", "a"),
        ('"\\u0061" "" [] 0 "@_EPSILON_SYMBOL_@"', "a"),
        ("`[a:c a, a, b c]", "[b:c | c] [b | c]"),
        ("`[a:b a, a:b, c:a]", "c:a a"),
        ("[a:b | b:c] .-u. a", "b:c"),
        ("[a:b | b:c] .-l. c", "a:b"),
        ("[a:b | a:c | b] .O. c", "a:c | b"),
        ("[a|b]::1 - a", "b::1"),
        ("[c::1|b] & c::2", "c::3"),
        ("[a::2]:b", "a:b::+2"),
        ("a .o. a -> b::1.5", "a:b::1.5"),
    ],
)
def test_meanings(expression, same):
    assert relation(compiled(expression)) == relation(compiled(same)) != {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> [b ;", "rules.regex:1:6: error: this [ is never closed"),
        ("a -> b || c ;", "this context has no _"),
        ("a | ;", "the expression stops short"),
        ("a → b || c _ ;", "write ->"),
        ("0 <- <pl> ;", 'a tag goes in quotes, as in "<pl>"'),
        ("0 <- +Use/NG ;", 'a tag goes in quotes, as in "+Use/NG"'),
        ("> -> 0 ;", "put % before it"),
        ("a @ b", "put % before it"),
        ("a ;\nb ;", "rules.regex:2:1: error: a second expression begins here"),
        ("# nothing", "there is no expression here"),
        ("a <> b", "twolc does not have the operator <>"),
        ("~[a:b]", "rules.regex:1:2: error: what ~ negates cannot hold pairs"),
        ("a:b -> c", "a side of a replacement cannot hold pairs"),
        ("a -> b || c:d _", "a context cannot hold pairs"),
        ("[a:b] .x. c", "a side of .x. cannot hold pairs"),
        ("a <- b ... c", "... goes with an arrow that points right"),
        ("a^{3,2}", "no number of repetitions fits"),
        ("a^5000", "more than 1,000 repetitions"),
        ('"\\u0000"', "is no character"),
        ('@"other.hfst"', "there is no file other.hfst"),
        ('@"rules.regex"', "rules.regex is read from within itself"),
        ("[" * 200 + "a" + "]" * 200, "nested more than 150 deep"),
    ],
)
def test_mistakes(text, message, write):
    assert message in complaint(write, text)


def test_a_blow_up_names_its_rule(write):
    write("rules.xfscript", "define Fine a -> b ;\ndefine Vast [a|b]* a [a|b]^12 ;\nregex Vast ;")
    told = twolc("compile", "--limit", "rule-states=1000", "rules.xfscript", status=1).stderr
    assert "rules.xfscript:2:13: error: this part of Vast needs more than 1,000 states" in told
    assert "--limit rule-states=N" in told


@pytest.mark.parametrize(
    ("script", "same"),
    [
        ("define V a | b ;\ndefine Rule V -> c ;\nread regex Rule ;", "a | b -> c"),
        ("define Twice(X, Y) X X Y ;\nregex Twice(a | b, c) ;", "[a|b] [a|b] c"),
        ("regex a ;\ndefine A\nregex A b ;", "a b"),
        ("regex a ;\ndefine A ;\npush defined A", "a"),
        ("define a b ;\nundefine a\nregex a ;", "a"),
        ("define X\n  a b ;\nregex X ;", "a b"),
        ("regex b:c ;\nregex a:b ;\ncompose net", "a:c"),
        ("regex a ; regex b ; regex c ;\nconcatenate net", "c b a"),
        ("regex a ; regex b ; regex c ;\nunion net", "a | b | c"),
        ("regex a|b ; regex b|c ;\nintersect net", "b"),
        ("regex a ; regex a|b ;\nminus net", "b"),
        ("regex a ; regex b ;\ncrossproduct net", "b:a"),
        ("regex a ; regex b ;\nturn stack", "a"),
        ("regex a ; regex b ; regex c ;\nrotate stack", "a"),
        ("regex \\a ;\nsubstitute symbol b for a", "\\b"),
        ("define X b ;\nregex a -> c || Y _ ;\nsubstitute defined X for Y", "a -> c || b _"),
        ("regex a ; regex b ;\npop stack", "a"),
        ("regex a ;\nclear stack\nregex b ;\nunion net", "b"),
        ("regex a:b c ;\ninvert net\nreverse net\nupper-side net\none-plus net", "[c b]+"),
        ("regex a ;\nnegate net", "~a"),
        ("regex a:b a ;\nsubstitute symbol b c for a", "[b | c:b] [b | c]"),
        ("regex a:b a ;\nsubstitute label c:a for a:b", "c:a a"),
        ("define X b c* ;\nregex a Y ;\nsubstitute defined X for Y", "a b c*"),
        ('regex a ;\nsave stack x.bin\nclear stack\nregex @"x.bin" b ;', "a b"),
        ("echo a; b\nregex a ;\nprint net\napply up\nb\nEND;\nup b\nquit\nsystem ls", "a"),
    ],
)
def test_scripts(script, same):
    assert relation(compiled(script, "rules.xfscript")) == relation(compiled(same)) != {}


@pytest.mark.parametrize(("setting", "form"), [("ON", "c"), ("OFF", "ab")])
def test_flag_is_epsilon(setting, form, write):
    script = f'set flag-is-epsilon {setting}\nregex a "@P.x.y@" b .o. a b -> c ;'
    assert generated(write, script, "ab", "rules.xfscript") == [form]


def test_a_script_reads_files_beside_it_and_writes_none(write, tmp_path):
    (tmp_path / "src").mkdir()
    write("src/words.lexc", "LEXICON Root\nkata # ;\n")
    write("src/more.txt", "ata\n")
    write("src/rules.xfst", "define Voice t -> d || a _ a ;")
    write("src/last.regex", "a -> 0 || _ .#.")
    write(
        "src/all.xfscript",
        "source rules.xfst\nread lexc words.lexc\nread text more.txt\nunion net\ndefine Words ;\n"
        'regex Words .o. Voice .o. @"last.regex" ;\nsave stack out.bin\nwrite att > out.att\n',
    )
    found = results(twolc("generate", "-r", "src/all.xfscript", "kata", "ata").stdout)
    assert found == {"kata": ["kad"], "ata": ["ad"]}
    assert list(tmp_path.rglob("out.*")) == []


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("regex a ;\nsystem rm x", "s.xfscript:2:1: error: a script never runs a program"),
        (
            "regex a ;\n\ncompse net",
            "s.xfscript:3:1: error: twolc does not have the command compse",
        ),
        ("regex a ;\neliminate flag X", "does not have the command eliminate flag"),
        ("regex a ;\ninvert net twice", "unexpected twice after invert net"),
        ("define A a ;", "the script leaves nothing on its stack"),
        ("regex a", "this expression lacks its semicolon"),
        ("regex a ;\nminus net", "this takes 2 from the stack, which holds 1"),
        ("set harmonize-flags ON\nregex a ;", "cannot work with harmonize-flags ON"),
        ("set flag-is-epsylon ON\nregex a ;", "did you mean flag-is-epsilon?"),
        ("define F(X) X ;\nregex F(a, b) ;", "F takes (X), and is given 2"),
        ("define F(X) F(X) ;\nregex F(a) ;", "F calls itself"),
        ("define X b ;\nregex a:Y ;\nsubstitute defined X for Y", "Y is on just one side"),
        ("[ k -> K ] ;", "put regex before it"),
        ("source s.xfscript", "s.xfscript is read from within itself"),
        ("define Vowel a ;\npush Vowle", "did you mean Vowel?"),
    ],
)
def test_mistakes_in_scripts(script, message, write):
    assert message in complaint(write, script, "s.xfscript")


def test_a_script_is_told_by_its_content(write):
    assert generated(write, "# Voicing\ndefine R t -> d ;\nregex R ;", "at", "rules") == ["ad"]


def test_stages_on_both_sides(write):
    write("l.lexc", "Multichar_Symbols +N +Rare\nLEXICON Root\nkat+N+Rare:kat%>a # ;\n")
    stages = ["-r", write("a.regex", "t -> d || _ %>"), "-r", write("b.regex", "%> -> 0 ;")]
    stages += ["--tag-rules", write("t.regex", '0 <- "+Rare" ;'), "-l", "l.lexc"]
    twolc("build", *stages, "-o", "built.fst")
    for source in stages, ["-a", "built.fst"]:
        assert results(twolc("analyze", *source, "kada").stdout) == {"kada": ["kat+N"]}
        assert results(twolc("generate", *source, "kat+N").stdout) == {"kat+N": ["kada"]}


@pytest.mark.parametrize("name", ["out.hfst", "out.att", "out.att.gz", "out.hfstol"])
def test_a_compiled_expression_is_a_stage(name, write):
    twolc("compile", write("r.regex", "a -> b::2 || c _"), "-o", name)
    assert twolc("generate", "-w", "-r", name, "caxa").stdout == "caxa\tcbxa\t2.000000\n\n"


def test_info_and_draw(write):
    write("s.xfscript", "define Voice t -> d::2 ;\ndefine Other ?:? ;\nregex Voice .o. Other ;")
    counted = twolc("info", write("r.regex", "t -> d::2"), "--pairs").stdout
    assert "      1 final states\n      3 arcs\n      2 symbols\n" in counted
    assert counted.endswith("\n? d t:d::2\n")
    drawn = twolc("draw", "-r", "s.xfscript", "Other").stdout
    assert "Other, line 2" in drawn
    assert 't0s0 -> t0s1 [label="?:?  ?"];' in drawn
    assert "did you mean Voice?" in twolc("draw", "-r", "s.xfscript", "voise", status=1).stderr


def test_a_boundary_outside_a_context_is_a_symbol(write):
    assert generated(write, "a .#.:b", "a.#.") == ["ab"]
