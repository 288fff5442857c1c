"""Random grammars that use every construct of the Xerox dialect and none of HFST's defects."""

import random

LETTERS = ["a", "b", "c", "%{A%}"]
CHANGES = ["a:b", "a:0", "b:c", "%{A%}:a", "%{A%}:c", "0:c", "0:a", "%0:a", "c:%0", "%#:0"]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.pairs = ["a:b", "a:0", *self.random.sample(CHANGES[2:], 3)]
        self.diacritics = ["D", "E"] if self.chance(0.25) else []
        self.names = []

    def chance(self, probability):
        return self.random.random() < probability

    def several(self, make, most):
        return [make() for _ in range(self.random.randint(1, most))]

    def term(self):
        open_pairs = [
            "a:",
            ":b",
            "a:?",
            "?:b",
            ":0",
            "?",
            ":",
            "?:?",
            ".#.",
            "#",
            "#:",
            "q",
            ".#.:",
        ]
        sets = ["S", "T", "S:", ":T", "S:T", "T:0", "Z:Z", "Edge", "Edge:"]
        diacritics = [form.format(d) for d in self.diacritics[:1] for form in ("{}", "{}:", "{}:0")]
        kinds = [LETTERS, self.pairs, open_pairs, sets, self.names, self.names]
        return self.pick(
            diacritics if diacritics and self.chance(0.1) else self.pick([*filter(None, kinds)])
        )

    def expression(self, depth):
        if depth == 0 or self.chance(0.3):
            return self.term()
        forms = [
            "{} {}", "{} {}", "{} {}", "[ {} | {} ]", "{} | {}", "{} & {}", "{} - {}", "( {} )",
            "{{ {} }}", "{} *", "{} +", "[ {} ]^2", "[ {} ]^1,3", "[ {} ]^0,1", "~ {}", "\\ {}",
            "$ {}", "$. {}", "{} / {}", "[ {} | ]", "[] {}",
        ]  # fmt: skip
        return self.pick(forms).format(self.expression(depth - 1), self.expression(depth - 1))

    def context(self):
        return " _ ".join(self.expression(2) if self.chance(0.7) else "" for _ in "lr") + " ;"

    def rule(self, number):
        arrow, where, defined = self.pick(["=>", "<=", "<=>", "/<="]), "", list(self.names)
        centre = self.pick(self.pairs)
        kind = self.random.random()
        if kind < 0.15:
            centre = (
                f"<[ {self.pick(self.pairs)} {self.expression(1) if self.chance(0.7) else ''} ]>"
            )
            arrow = {"=>": "==>", "<=": "<==", "<=>": "<==>", "/<=": "/<=="}[arrow]
        elif kind < 0.3:
            centre = self.pick(["a:", ":b", "S:T", "T:0", "a", "S", ":0"])
        elif kind < 0.4:
            centre = self.pick(["{} | {}", "[ {} | {} ]", "{{ {} | {} }}"]).format(
                *self.random.sample(self.pairs, 2)
            )
        elif kind < 0.6:
            centre = self.pick(["X:Y", "a:Y", centre])
            mode = self.pick(["matched", "mixed", "freely", ""])
            where = f"where X in {self.pick(['( a b )', 'S'])} Y in ( b c ) {mode}"
            where += " and W in ( S c ) ;" if self.chance(0.3) else " ;"
            self.names += ["X", "X:", ":Y", *(["W"] if "W" in where else [])]
        contexts = " ".join(self.several(self.context, 2))
        exceptions = (
            f"except {' '.join(self.several(self.context, 2))}" if self.chance(0.25) else ""
        )
        self.names = defined
        return f'"rule {number}" {centre} {arrow} {contexts} {exceptions} {where}'

    def grammar(self):
        lines = [f"Alphabet a b c %{{A%}} %# {' '.join(self.pairs)} ;"]
        lines += [f"Diacritics {' '.join(self.diacritics)} ;"] * bool(self.diacritics)
        lines += ["Rule-variables X Y ;"] * self.chance(0.2)
        held = self.diacritics[1] if self.diacritics and self.chance(0.3) else ""
        lines += [
            f"Sets S = a b ; T = S %{{A%}} unseen {held} ; Z = a 0 ; Edge = c .#. ;",
            "Definitions",
        ]
        for name in ("P", "Q")[: self.random.randint(0, 2)]:
            lines.append(f"{name} = {self.expression(2)} ;")
            self.names.append(name)
        lines += ["Rules", *map(self.rule, range(self.random.randint(1, 4)))]
        return "\n".join(lines) + "\n"


def random_grammar(seed):
    """Its text, and the flags to compile it with."""
    writer = Writer(seed)
    return writer.grammar(), writer.pick([[], [], ["-R"], ["-D"], ["-R", "-D"]])
