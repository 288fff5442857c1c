"""Finds the mistakes of a whole project."""

from twolc.diagnostics import Diagnostic, in_order
from twolc.inspection.checks import check
from twolc.project.chains import Chains


def check_project(chains: Chains) -> list[Diagnostic]:
    """Every finding that is not silenced, by file and place. Failing tests are not among them."""
    return in_order(each for grammar in chains.grammars() for each in check(grammar))
