"""A deterministic automaton as a dense table over classes of symbols.

A grammar has hundreds of symbols, but one automaton tells only a few classes of them apart.
Each `Dfa` carries its own classes as a map from symbol to column, so a small subexpression
stays small whatever rule it is in, and can be shared between rules.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

DEAD = 0
START = 1

_HASHED_CELLS = 64
"""About how many cells of a table its hash reads, so that hashing a large one costs little."""


class Dfa:
    """State 0 rejects for good and state 1 starts, as in Koskenniemi's tables.

    Every operation returns the minimal automaton in one canonical numbering, so two results
    are equal exactly when their languages are.
    """

    __slots__ = ("_hash", "columns", "finals", "table", "width")

    def __init__(self, columns: array[int], table: array[int], finals: array[int]) -> None:
        self.columns = columns
        self.table = table
        self.finals = finals
        self.width = len(table) // len(finals)
        self._hash: int | None = None

    @classmethod
    def from_rows(
        cls, columns: Iterable[int], rows: Sequence[Sequence[int]], finals: Iterable[int]
    ) -> Dfa:
        """The automaton with these rows and final marks for states 1, 2... Not minimised."""
        table = array("i", [DEAD] * len(rows[0]))
        for row in rows:
            table.extend(row)
        return cls(array("i", columns), table, array("i", [0, *finals]))

    @property
    def symbols(self) -> int:
        return len(self.columns)

    @property
    def states(self) -> range:
        """Every state but the dead one."""
        return range(START, len(self.finals))

    def row(self, state: int) -> array[int]:
        return self.table[state * self.width : (state + 1) * self.width]

    def step(self, state: int, symbol: int) -> int:
        return self.table[state * self.width + self.columns[symbol]]

    def targets(self, symbol: int) -> array[int]:
        """Where the symbol leads from each state, the dead one included."""
        return self.table[self.columns[symbol] :: self.width]

    def run(self, symbols: Iterable[int], state: int = START) -> int:
        for symbol in symbols:
            state = self.step(state, symbol)
        return state

    def accepts(self, symbols: Iterable[int]) -> bool:
        return bool(self.finals[self.run(symbols)])

    def classes(self) -> list[int]:
        """The symbols of each column, as a bit mask."""
        masks = [0] * self.width
        for symbol, column in enumerate(self.columns):
            masks[column] |= 1 << symbol
        return masks

    @property
    def is_empty(self) -> bool:
        """Whether this minimal automaton accepts nothing."""
        return not any(self.finals)

    @property
    def is_universal(self) -> bool:
        """Whether this minimal automaton accepts everything."""
        return all(self.finals[START:]) and all(self.table[self.width :])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dfa) and (
            self.table == other.table
            and self.finals == other.finals
            and self.columns == other.columns
        )

    def __hash__(self) -> int:
        if self._hash is None:
            sample = self.table[:: len(self.table) // _HASHED_CELLS + 1]
            self._hash = hash((sample.tobytes(), self.finals.tobytes(), self.columns.tobytes()))
        return self._hash

    def __reduce__(self) -> tuple[type[Dfa], tuple[array[int], ...]]:
        return Dfa, (self.columns, self.table, self.finals)

    def __repr__(self) -> str:
        return f"<Dfa: {len(self.states)} states, {self.width} columns>"
