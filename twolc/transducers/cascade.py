"""A transducer that remembers the rules of which it is the composition."""

from typing import NamedTuple

from twolc.diagnostics import Span
from twolc.transducers.transducer import Transducer


class Step(NamedTuple):
    """One operand of a composition. `name` is that of its definition, or "" if it has none."""

    name: str
    span: Span
    transducer: Transducer


class Cascade(NamedTuple):
    """The `steps` give `transducer` when they are composed. A compiled file has none.

    As a stage with `skip_flags`, it lets flags pass by unseen.
    """

    transducer: Transducer
    steps: tuple[Step, ...] = ()
    skip_flags: bool = False
