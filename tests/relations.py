"""What a transducer means on short strings, found without the calculus; and random expressions."""

from twolc.project.loading import Loader
from twolc.source import from_text
from twolc.transducers.symbols import OTHER, UNKNOWN
from twolc.transducers.whole import expanded

LETTERS = "abcxy"
"""Expressions use the first three, so the last two show what becomes of unknown symbols."""


def compiled(text, name="test.regex"):
    return Loader(lambda warnings: None).link_in(from_text(text, name)).transducer


def relation(transducer, longest=3, letters=LETTERS):
    """The least weight of each pair of strings that have at most `longest` of these letters."""
    graph = expanded(transducer)
    spelt = [list(_spelt(label, transducer.symbols, letters)) for label in transducer.labels]
    best = {(0, "", ""): 0.0}
    pending = list(best)
    found = {}
    while pending:
        state, upper, lower = here = pending.pop()
        final, arcs = graph.arcs_of(state)
        if final:
            found[upper, lower] = min(best[here], found.get((upper, lower), best[here]))
        for label, target in arcs:
            weight = best[here] + transducer.labels[label].weight
            for above, below in spelt[label]:
                there = target, upper + above, lower + below
                is_short = len(there[1]) <= longest and len(there[2]) <= longest
                if is_short and weight < best.get(there, float("inf")):
                    best[there] = weight
                    pending.append(there)
    return found


def _spelt(label, known, letters):
    unknown = [letter for letter in letters if letter not in known]

    def choices(side):
        if side == UNKNOWN:
            return unknown
        return [side] if side in ("", *letters) else []

    if label.upper == OTHER:
        return [(letter, letter) for letter in unknown]
    pairs = [(above, below) for above in choices(label.upper) for below in choices(label.lower)]
    must_differ = label.upper == label.lower == UNKNOWN
    return [(above, below) for above, below in pairs if above != below or not must_differ]


def random_language(rng, depth):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(["a", "b", "c", "a", "b", "?", "0", "{ab}", "[a b]", "[a|b]", "\\a"])
    a, b = random_language(rng, depth - 1), random_language(rng, depth - 1)
    forms = [
        *(f"[{a} {sign} {b}]" for sign in ("", "", "|", "|", "&", "-", "/", "<", ">")),
        *(f"[{a}]{sign}" for sign in ("*", "+", "^2", "^<2", "^>1", "^{1,2}", ".r")),
        *(f"[{sign}[{a}]]" for sign in ("~", "\\", "$", "$.", "$?")),
        f"({a})",
        f"[{a} => {random_contexts(rng)}]",
    ]
    if rng.random() < 0.1:
        return f"[{random_transducer(rng, depth - 1)}]{rng.choice(['.u', '.l'])}"
    return rng.choice(forms)


def random_contexts(rng):
    def side(edge):
        language = random_language(rng, rng.choice([0, 0, 1]))
        return rng.choice(["", "", language, language, language, ".#.", edge.format(language)])

    count = rng.choice([1, 1, 2])
    return " , ".join(f"{side('.#. {}')} _ {side('{} .#.')}" for _ in range(count))


def random_replacement(rng):
    arrow = rng.choice(["->", "->", "(->)", "<-", "(<-)", "@->", "@>", "->@", ">@", "<->"])

    def mapping():
        read, written = random_language(rng, rng.choice([0, 0, 1])), random_language(rng, 0)
        if rng.random() < 0.1:
            read = "[..]"
        elif ("", "") in relation(compiled(read), 0) and "<" not in arrow:
            read = f"[. {read} .]"  # without the dots, foma inserts endlessly and HFST does not
        if "<" in arrow:
            return f"{written} {arrow} {read}"
        if rng.random() < 0.15:
            written = rng.choice(["c ... b", "... c", "c ..."])
        return f"{read} {arrow} {written}"

    def rule():
        mappings = " , ".join(mapping() for _ in range(rng.choice([1, 1, 2])))
        sign = rng.choice(["", "||", "||", "//", "\\\\", "\\/"])
        return f"{mappings} {sign} {random_contexts(rng)}" if sign else mappings

    return " ,, ".join(rule() for _ in range(rng.choice([1, 1, 2])))


def random_transducer(rng, depth):
    if rng.random() < 0.25:
        return f"[{random_replacement(rng)}]"
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(["a:b", "b:0", "0:c", "a:?", "?:b", "?:?", "{ab}:c", "a", "?"])
    a, b = random_transducer(rng, depth - 1), random_transducer(rng, depth - 1)
    upper, lower = random_language(rng, depth - 1), random_language(rng, depth - 1)
    signs = "", "|", "&", "-", "/", ".o.", ".o.", ".O.", ".P.", ".p."
    return rng.choice(
        [
            *(f"[{a} {sign} {b}]" for sign in signs),
            *(f"[{a}]{sign}" for sign in ("*", "+", ".i", ".r")),
            f"[{upper} .x. {lower}]",
            f"[[{upper}]:[{lower}]]",
            f"[$[{a}]]",
            f"`[{a}, a, c]",
            upper,
        ]
    )
