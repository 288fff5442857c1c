import pytest
from support import grammar, twolc

from twolc import Rules, TwolcError
from twolc.automata import algebra
from twolc.rules.verify import verify

FINNISH = """
! Comments run to the end of the line.
Surface         a e i o u y ä ö h j k l m n s t ;
Morphophonemes  A ":" ;
Features        "+" "$" "#" ;
Boundary        "#" ;

Set V = {a, e, i, o, u, y, ä, ö} ;
Define G = =:-{a, o, u, ä, ö, y} - "#" ;

Rule "(1a) Doubling"       ":":<V> => =:<V> (h) _ ;
Rule "(5a) Back harmony"   A:a => =:{a, o, u} G* _ ;
Rule "(5b) Front harmony"  A:ä => ["#" | =:{ä, ö, y}] G* _ ;
Rule "(6) Plural i"        i:j <=> =:V "+" _ =:V ;
"""
HEADER = 'Surface a b c d ; Morphophonemes K ; Features "+" "$" ; Set S = {a, b} ;\n'


@pytest.mark.parametrize(
    ("lexical", "surface"),
    [
        ("talo+iA", "taloja"),
        ("talo$+iA", "taloja"),
        ("ma:+h:n", "maahan"),
        ("kieli+nA", "kielinä"),
        ("talo#tie+nA", "talotienä"),
    ],
)
def test_finnish(lexical, surface):
    assert Rules.parse(FINNISH).generate(lexical) == [surface]


def test_the_plural_i_table_is_the_size_of_figure_4_3():
    assert '"(6) Plural i" 5 6\n' in Rules.parse(FINNISH).tables()


@pytest.mark.parametrize(
    ("rules", "forms"),
    [
        ('Rule "r" a:b, c:d <=> _ "+" ;', {"a+c+ac": "bdac"}),
        ('Rule "r" a:b <=> c _ ; _ d ;', {"caadaa": "cbbdaa"}),
        ('Rule "r" a:b => c _ ; Rule "s" a:b => _ d ;', {"ca": "ca cb", "ad": "ad bd", "a": "a"}),
        ('Rule "r" a:b <=> =:b _ ;', {"baaa": "bbbb"}),
        ('Rule "r" a:b <=> c _ ; except _ d ;', {"ca": "cb", "cad": "cad"}),
        ('Rule "r" K:<a, b> <=> <c, d d> _ ;', {"cK": "ca", "ddK": "ddb", "dK": ""}),
        ('Rule "r" K:<S> <=> <S> _ ;', {"aKbK": "aabb"}),
        ('Rule "r" K:0 => _ ; Rule "s" K:d => a _ => K:-0 ;', {"aK": "ad", "bK": "b"}),
        ('Rule "r" "$":{} <= a _ ;', {"a$": "", "b$": "b"}),
        ('Rule "r" a /<= _ b ;', {"ab": "", "ba": "ba"}),
        ('Rule "r" a:b <=> c .. _ ;', {"acda": "acdb"}),
        ('Rule "r" a:b <=> c _ ;', {"c+$a": "cb"}),
        ('Rule "r" a:b <=> c _ ; "$" _ d ;', {"c+a": "cb", "c$a": "ca"}),
        ('Define D = "$" d ; Rule "r" a:b <=> c _ ; _ D ;', {"c$a": "ca", "a$+d": "bd"}),
        ('Rule "r" a:b <=> c _ ; skip d ;', {"cda": "cdb", "c+a": "ca"}),
        ('Rule "r" a:b <=> c _ ; skip {} ;', {"c+a": "ca"}),
        ('Rule "r" a:b <=> _ -c ;', {"ac": "ac", "ad": "bd", "a": "a"}),
        ('Define D = c d ; Rule "r" a:b <=> _ -D ;', {"ac+d": "acd", "ac": "bc", "a": "b"}),
        ('Define D = E E ; Define E = c ; Rule "r" a:b <=> D _ ;', {"cca": "ccb"}),
        ('Set T = {S, c} - a ; Rule "r" d:0 <=> T _ ;', {"adbdcd": "adbc"}),
        ('Boundary "$" ; Rule "r" a:b <=> _ "$" ;', {"aa$aa": "abab"}),
        ('Rule "r" 0:d <=> a _ b ;', {"ab": "adb", "a+b": "adb", "ba": "ba"}),
        ('Rule "r" 0:d <=> a _ ;', {"aba": "adbad"}),
        ('Boundary "$" ; Rule "r" 0:d <=> -d _ "$" ;', {"a": "ad"}),
        ('Surface ch ; Rule "r" ch:c <=> _ a ;', {"chach": "cach"}),
        ("Rule “r” a:∅ ⇔ [= – c] _ ;", {"baca": "bca"}),
    ],
)
def test_meaning(rules, forms):
    compiled = Rules.parse(HEADER + rules)
    assert {word: " ".join(compiled.generate(word)) for word in forms} == forms


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('Rule "r" a:b => c _', "2:19: error: the Rule statement lacks its semicolon"),
        ('Rule "r" a:b => c ;', "2:19: error: this context has no _"),
        ('Rule "r" a:b => [c _ ;', "2:17: error: this [ is never closed"),
        ('Rule "r" a:b => + _ ;', "goes in double quotes"),
        ('Rule "r a:b => _ ;', "2:6: error: this quotation mark is never closed"),
        ('Rule "r" a:b => cd _ ;', "put spaces between symbols: c d"),
        ('Set Vowel = a ; Rule "r" a:b => Vowl _ ;', "did you mean Vowel?"),
        ('Rule "r" a:b => c\u200b _ ;', "unexpected <U+200B>"),
        ('Rule "r" a:b => "' + "\\" * 200 + " _ ;", "never closed"),
        ('Rule "r" a:K => _ ;', "K is not a Surface symbol"),
        ('Rule "r" K:a => K _ ;', "write K:= for any realisation"),
        ('Rule "r" K:<a, b> => <a> _ ;', "this list has 1 item, and the first has 2"),
        ("Define D = E ; Define E = D ;", "D is defined by itself: D uses E uses D"),
        ("Define D = <a, b> ;", "angle brackets can stand only in a rule"),
        ("Set S = {c} ;", "S is already defined"),
        ("Boundary a ;", "not among the Features"),
        ('Rule "r" a:b => _ ; skip c d ;', "skip takes a set of pairs"),
        ('rule "r" a:b => _ ;', "write Rule"),
        ('Rule "r" a:b => _ .#. ;', 'Boundary "#" ;'),
        ("Define End = c # ;", 'Boundary "#" ;'),
        ("Features # ;", "goes in double quotes"),
        ('Rule "r" a:b => ? _ ;', "write = for any pair"),
        ('Rule "r" a:b => :c _ ;', "write =:a for any surface a"),
        ('Rule "r" a -> b / c _ ;', "write a:b <=> L _ R ;"),
        ('Rule "r" a > b / c _ ;', "write a:b <=> L _ R ;"),
        ('Rule "r" a:b <-> c _ ;', "write a:b <=> L _ R ;"),
        ("Rule Voicing a:b => _ ;", 'double quotes: Rule "Voicing"'),
        ("Morphophonemes A, I ;", "only spaces between the symbols"),
        ("Set V = a b ;", "a set has braces and commas"),
        ("Set V = {a b} ;", "a set has braces and commas"),
        ('Rule "r" A:a => _ ;', "declare it under Morphophonemes"),
        ('Rule "r" a:Ø => _ ;', "write 0 for the null"),
        ('Set Stop = {c, d} ; Rule "r" <Stp>:<a, b> => _ ;', "did you mean Stop?"),
        ('Set Stop = {c, d} ; Rule "r" <a, b>:<Stp> => _ ;', "did you mean Stop?"),
        ('Define D = a ; Rule "r" K:<a, b> => <D> _ ;', "this list has 1 item"),
        ('Rule "r" K:<a, b> => <c d> _ ;', "commas part their items"),
    ],
)
def test_mistakes(rules, message):
    with pytest.raises(TwolcError) as raised:
        grammar(HEADER + rules)
    assert message in str(raised.value)


def test_several_mistakes_are_told_at_once_and_the_old_output_stays(write):
    write("r.twol", HEADER + 'Rule "r" a:b => x _ ;\nRule "s" a:c => _ y ;\n')
    write("out.tables", "old")
    assert twolc("compile", "r.twol", "-o", "out.tables", status=1).stderr == (
        "r.twol:2:17: error: x is not declared\n"
        '  Rule "r" a:b => x _ ;\n'
        "                  ^\n"
        "  help: declare it under Surface, Morphophonemes or Features\n"
        "r.twol:3:19: error: y is not declared\n"
        '  Rule "s" a:c => _ y ;\n'
        "                    ^\n"
        "  help: declare it under Surface, Morphophonemes or Features\n"
    )
    assert open("out.tables").read() == "old"  # noqa: PTH123, SIM115


def test_expanded_rules(write):
    write("r.twol", HEADER + 'Rule "r" K:<S> <=> <S> (c) "+" _ ;')
    assert twolc("compile", "--emit", "expanded", "r.twol").stdout.split("\n")[1::2] == [
        "K:a => a (c) +:0 _ ;",
        "K:a <= a (c) +:0 _ ;",
        "K:b => b (c) +:0 _ ;",
        "K:b <= b (c) +:0 _ ;",
        "",
    ]


def test_verify_agrees_and_can_fail():
    compiled = grammar(FINNISH)
    assert verify(compiled) == 4
    first, *_ = compiled.automata
    wrong = first._replace(
        dfa=algebra.union(first.dfa, algebra.one_of(compiled.alphabet.all, first.dfa.symbols))
    )
    with pytest.raises(TwolcError, match="to another language"):
        verify(compiled._replace(automata=[wrong]))
