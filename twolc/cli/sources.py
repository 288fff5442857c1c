"""What a command works on: the files of -r and -l, an analyser, or else the nearest project."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from twolc.cli.session import (
    FILE,
    Session,
    cascade_option,
    lexicon_option,
    options,
    tag_rules_option,
)
from twolc.diagnostics import did_you_mean, listed

if TYPE_CHECKING:
    from twolc.project.chains import Chains
    from twolc.project.config import Recipe
    from twolc.runtime.analyser import Analyser
    from twolc.runtime.building import Chain

source_options = options(
    cascade_option,
    lexicon_option,
    tag_rules_option,
    click.option(
        "-a", "--analyser", "--analyzer", "built", type=FILE, metavar="ANALYSER",
        help="A built analyser, in place of -r and -l.",
    ),
    click.option(
        "-t", "--transducer", metavar="NAME", help="In a project: use the transducer of this name."
    ),
)  # fmt: skip


class Sources(NamedTuple):
    """The values of `source_options`."""

    rules: Sequence[str]
    lexicons: Sequence[str]
    tag_rules: Sequence[str]
    built: str | None
    transducer: str | None

    @property
    def is_project(self) -> bool:
        return not (self.rules or self.lexicons or self.tag_rules or self.built)

    @property
    def is_rules_and_lexicon(self) -> bool:
        return bool(self.rules) and not (self.tag_rules or self.built)

    def recipe(self, chains: Chains, generating: bool) -> Recipe:
        config = chains.config
        if self.transducer is None:
            return config.generator if generating else config.analyser
        if self.transducer not in config.transducers:
            names = list(config.transducers)
            advice = did_you_mean(self.transducer, names) or f"it has {listed(names)}"
            raise click.UsageError(f"the project has no transducer {self.transducer}; {advice}")
        return config.transducers[self.transducer]

    def analyser(self, session: Session, generating: bool, needs_lexicon: bool = True) -> Analyser:
        from twolc.runtime.analyser import Analyser

        if self.built:
            return Analyser(session.loader.analyser(self.built))
        wanted = "-r RULES and -l LEXICON" if needs_lexicon else "-r RULES"
        if self.is_project:
            chains = nearest_project(session, f"{wanted}, or -a ANALYSER")
            return chains.lookup_in(self.recipe(chains, generating))
        if needs_lexicon and not self.lexicons:
            raise click.UsageError(f"give {wanted}, or -a ANALYSER")
        from twolc.runtime.building import driver

        return Analyser(driver(*given_chain(session, self.lexicons, self.rules, self.tag_rules)))


def with_sources(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command its `source_options` as the one argument `sources`."""

    @wraps(command)
    def run(session: Session, **given: Any) -> None:
        sources = Sources(*(given.pop(field) for field in Sources._fields))
        if sources.built and (sources.rules or sources.lexicons or sources.tag_rules):
            raise click.UsageError("give either -a, or -r and -l")
        if sources.transducer and not sources.is_project:
            raise click.UsageError("-t names a transducer of a project, so give no -r, -l or -a")
        command(session, sources=sources, **given)

    return run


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
