"""What each flag diacritic does to the value of its feature."""

from typing import NamedTuple

UNSET = 0
"""The value of a feature at the start. Real values count from 1, and -v is "anything but v"."""

FAILS = 1 << 30
"""In place of a value: the flag's test fails, and the path ends."""


class Flag(NamedTuple):
    """A flag diacritic with its feature and value numbered. `value` is UNSET if it names none."""

    operation: str
    feature: int
    value: int

    @property
    def can_fail(self) -> bool:
        return self.operation in "RDU"

    def applied_to(self, old: int) -> int:
        """The feature's value after this flag, or FAILS."""
        match self.operation:
            case "P":  # positive set
                return self.value
            case "N":  # negative set
                return -self.value
            case "C":  # clear
                return UNSET
            case "U":  # unify
                excludes_another = old < UNSET and old != -self.value
                return self.value if old in (UNSET, self.value) or excludes_another else FAILS
            case "R":  # require
                return old if self._holds(old) else FAILS
            case _:  # disallow
                return FAILS if self._holds(old) else old

    def obeyed(self, values: tuple[int, ...]) -> tuple[int, ...] | None:
        """The values of all features after this flag, or None if it fails."""
        new = self.applied_to(values[self.feature])
        if new == FAILS:
            return None
        return (*values[: self.feature], new, *values[self.feature + 1 :])

    def _holds(self, old: int) -> bool:
        """Whether the feature has this flag's value, or any value if the flag names none."""
        return old != UNSET if self.value == UNSET else old == self.value
