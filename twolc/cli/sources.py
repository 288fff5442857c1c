"""What a command works on: the files of -r and -l, an analyser, or else the nearest project."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from twolc.cli.session import Session

if TYPE_CHECKING:
    from twolc.project.chains import Chains
    from twolc.runtime.building import Chain


def nearest_project(session: Session, otherwise: str) -> Chains:
    """`otherwise` says which options would do in place of a project."""
    from twolc.project.chains import open_project
    from twolc.project.config import find_config

    path = find_config(Path.cwd())
    if path is None:
        raise click.UsageError(f"give {otherwise}, or make a twolc.toml with twolc init")
    return open_project(path, session.loader)


def given_chain(
    session: Session, lexicons: Sequence[str], rules: Sequence[str], tag_rules: Sequence[str]
) -> Chain:
    wants_warnings = session.strict or not session.quiet
    return session.loader.chain(lexicons, rules, tag_rules, check_symbols=wants_warnings)
