"""Random lexc lexicons, and rules for them, that have finitely many analyses for each word."""

import random
from itertools import product

RULES = """Alphabet a b c %0 %{A%}:a %{A%}:b %+:0 b:0 0:c ; Rules
"harmony" %{A%}:a <=> :a \\:b* _ ;
"loss"    b:0 <=> a _ %+: ;
"glide"   0:c <=> b %+: _ b ;
"""
FLAGS = [
    "@P.F.x@",
    "@N.F.x@",
    "@R.F.x@",
    "@R.F@",
    "@D.F.y@",
    "@D.F@",
    "@C.F@",
    "@U.F.x@",
    "@U.F.y@",
]
PATTERNS = [
    "a b*",
    '[a | b:c]+ "+T":0',
    "{ab}:c (0:%0)",
    "Twice - a a",
    "[a:b c].i [a b].r",
    "[a:b].u [a:c].l",
    "a^<3 c^>1",
    "[a b .x. c]^{1,2}",
    "%{A%} & \\c",
]
WORDS = ["".join(word) for length in range(1, 6) for word in product("abc0", repeat=length)]


def random_lexicon(seed):
    rng = random.Random(seed)

    def side(symbols):
        return "".join(rng.choices(symbols, k=rng.randint(0, 3)))

    def entry(level):
        following = rng.choice(["#", *(f"L{n}" for n in range(level + 1, 4))])
        weight = rng.choice(["", "", '"a gloss"', '"weight: 1.5"', '"weight: 3"'])
        flag = rng.choice(FLAGS) if rng.random() < 0.3 else ""
        lower = side(["a", "b", "c", "%{A%}", "+", "0", "%0"])
        form = rng.choice([lower, f"{side(['a', 'x', '+T', '% ', '0'])}:{flag and '0'}{lower}"])
        if flag and ":" in form:
            form = form.replace(":0", f":{flag}", 1)
        if rng.random() < 0.1:
            return f"< {rng.choice(PATTERNS)} > {following} ;"
        if rng.random() < 0.1:
            return f"c{lower} Root ; ! a compound"
        return f"{flag}{form} {following} {weight} ;"

    lines = [f"Multichar_Symbols +T %{{A%}} {' '.join(FLAGS)}", "Definitions Twice = [a | b]^2 ;"]
    for level in range(4):
        lines += [f"LEXICON {f'L{level}' if level else 'Root'}", "a # ;"]
        lines += [entry(level) for _ in range(rng.randint(2, 5))]
    return "\n".join(lines) + "\nEND\nnothing counts here\n"
