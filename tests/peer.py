"""Runs HFST, and compares its rule transducers with ours."""

import re
import subprocess

from twolc.automata import algebra
from twolc.automata.dense import AND_NOT
from twolc.transducers.symbols import OTHER

EDGE = ("@#@", "@0@")


def hfst(command, input=b"", check=True):
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], input=input, capture_output=True, timeout=300
    )
    assert done.returncode == 0 or not check, done.stderr.decode()
    return done


def transducers(path):
    """For each rule name, its transducers as (arcs, final states)."""
    names = hfst(f"hfst-name -p {path}", check=False).stderr.decode().split("\n---\n")
    texts = re.split(r"(?m)^--\n", hfst(f"hfst-fst2txt {path}", check=False).stdout.decode())
    found = {}
    for name, text in zip(names, texts, strict=False):
        lines = [line.split("\t") for line in text.split("\n") if line]
        arcs = [(int(f[0]) + 1, (f[2], f[3]), int(f[1]) + 1) for f in lines if len(f) > 2]
        finals = [int(fields[0]) + 1 for fields in lines if len(fields) <= 2]
        found.setdefault(re.sub(r'"? CENTER=.*', "", name).strip('" \n'), []).append((arcs, finals))
    return found


def differences(ours, theirs):
    """For each rule on which two .hfst files differ, a shortest framed string that shows it."""
    sides = transducers(ours), transducers(theirs)
    used = {
        pair for side in sides for each in side.values() for arcs, _ in each for _, pair, _ in arcs
    }
    pairs = [EDGE, *sorted(used - {EDGE})]
    bits, size = {pair: 1 << number for number, pair in enumerate(pairs)}, len(pairs)
    edge = algebra.one_of(1, size)
    framed = algebra.concatenation(edge, algebra.any_string((1 << size) - 2, size), edge)

    def language(machines):
        result = framed
        for arcs, finals in machines:
            states = 2 + max([0, *finals, *(max(source, target) for source, _, target in arcs)])
            moves = [(source, bits[pair], target) for source, pair, target in arcs]
            result = algebra.intersection(
                result, algebra.from_arcs(states, moves, [1], finals, size)
            )
        return result

    found = {}
    for name in sides[0].keys() | sides[1].keys():
        a, b = (language(side.get(name, [])) for side in sides)
        for who, string in (
            ("we", algebra.shortest(a, b, AND_NOT)),
            ("they", algebra.shortest(b, a, AND_NOT)),
        ):
            if string:
                shown = " ".join(":".join(pairs[number]) for number in string[1:-1])
                found[name] = f"only {who} accept [{shown.replace(OTHER, '?')}]"
    return found
