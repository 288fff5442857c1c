"""Drafts a `twolc.toml` from the files in a folder, knowing how language teams lay them out."""

from collections.abc import Callable
from pathlib import Path

from twolc.project.layouts import apertium, giellalt, plain
from twolc.project.layouts.drafts import Draft


def draft_project(folder: Path, holds_tests: Callable[[Path], bool]) -> Draft:
    """A draft for this folder. Nothing is written. `holds_tests` tells a file of form tests."""
    draft = Draft(folder, holds_tests)
    if morphology := giellalt.morphology_folder(folder):
        giellalt.describe(draft, morphology)
    elif lexicon := apertium.main_lexicon(folder):
        apertium.describe(draft, lexicon)
    else:
        plain.describe(draft)
    return draft
