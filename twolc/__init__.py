"""Two-level morphology: compile rules, build analysers, analyse and generate words.

The public interface is the names in `__all__`, as docs/api.md describes them. Every submodule
is internal and may change. The names load on first use, which keeps the command quick to start.
"""

from typing import TYPE_CHECKING

from twolc.version import VERSION as __version__

if TYPE_CHECKING:
    from twolc.api import *  # noqa: F403
    from twolc.finnish.tagger import Tagger, Token

__all__ = [  # noqa: F405
    "Analyzer",
    "Diagnostic",
    "Guesser",
    "Lexicon",
    "Project",
    "Result",
    "Rules",
    "Tagger",
    "Token",
    "TruncatedWarning",
    "TwolcError",
    "__version__",
    "limited",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'twolc' has no attribute {name!r}")
    if name in ("Tagger", "Token"):
        from twolc.finnish import tagger

        return getattr(tagger, name)
    from twolc import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
