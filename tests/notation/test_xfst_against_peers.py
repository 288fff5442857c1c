"""Random Xerox expressions, wherever HFST and foma agree with each other."""

import random
import subprocess

import pytest
from relations import compiled, random_replacement, random_transducer, relation
from support import needs

from twolc.formats.reading import as_transducer, read_compiled

pytestmark = [needs("hfst-regexp2fst"), needs("foma"), pytest.mark.slow]


def by_peer(command, folder):
    """The relation of the file `out` that the command writes, or None if it refuses."""
    output = folder / "out"
    output.unlink(missing_ok=True)
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=10)
    except subprocess.TimeoutExpired:
        return None
    if done.returncode or not output.exists():
        return None
    return relation(as_transducer(read_compiled(output.read_bytes(), "out")))


def agreed_by_peers(expression, folder):
    (folder / "in.regex").write_text(f"{expression} ;\n")
    (folder / "in.foma").write_text(f"regex {expression} ;\nsave stack out\n")
    by_hfst = by_peer(["hfst-regexp2fst", "-S", "in.regex", "-o", "out"], folder)
    if by_hfst is not None and by_hfst == by_peer(["foma", "-q", "-f", "in.foma"], folder):
        return by_hfst
    return None


def random_expression(seed):
    rng = random.Random(seed)
    return random_replacement(rng) if seed % 2 else random_transducer(rng, 2)


@pytest.mark.parametrize("first_seed", [0, 40, 80])
def test_random_expressions(first_seed, tmp_path):
    compared = 0
    for expression in map(random_expression, range(first_seed, first_seed + 40)):
        if (expected := agreed_by_peers(expression, tmp_path)) is not None:
            assert relation(compiled(expression)) == expected, expression
            compared += 1
    assert compared >= 15
