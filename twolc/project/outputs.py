"""Builds every `output` of a project."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from twolc import limits, parallel
from twolc.diagnostics import Diagnostic, TwolcError, error
from twolc.formats import writing
from twolc.formats.names import TRANSDUCER_FORMATS, format_named_by
from twolc.project.chains import Chains
from twolc.project.config import Output, Recipe


class _Made(NamedTuple):
    """The files of one transducer, each with its chunks, and the warnings that making them gave."""

    files: list[tuple[Path, list[bytes]]]
    warnings: list[Diagnostic]


def built_outputs(chains: Chains) -> Iterator[tuple[Path, list[bytes]]]:
    """Each file with its contents. All are made before the first is given, so a mistake in one
    transducer leaves the files of the others as they were.
    """
    recipes = [recipe for recipe in chains.config.transducers.values() if recipe.outputs]
    if not recipes:
        advice = 'give one the line output = "build/analyser.hfstol"'
        raise error("project", "no transducer has an output", chains.config.source.name, advice)
    forms = {output.path: _format_of(output) for recipe in recipes for output in recipe.outputs}
    chains.prepare(recipes)

    def contents(recipe: Recipe) -> _Made:
        transducer, reads_analyses = chains.built(recipe), recipe.output_reads_analyses
        files = []
        warnings: list[Diagnostic] = []
        for output in recipe.outputs:
            with limits.working_on(f"writing {output.path}", output.span):
                form = forms[output.path]
                chunks = writing.analyser_bytes(transducer, form, reads_analyses, warnings.extend)
                files.append((output.path, list(chunks)))
        return _Made(files, warnings)

    made = parallel.results_of(contents, recipes)
    chains.loader.warn([warning for each in made for warning in each.warnings])
    for each in made:
        yield from each.files


def _format_of(output: Output) -> str | None:
    try:
        return format_named_by(output.path, TRANSDUCER_FORMATS)
    except TwolcError as problem:
        raise TwolcError(problem.diagnostics[0]._replace(place=output.span)) from None
