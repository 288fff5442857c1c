"""Compile the kernel: every module that has a .pxd file beside it.

Where there is no C compiler, the same modules run as they are.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

DIRECTIVES = {"language_level": 3, "infer_types": True, "cdivision": True}
FLAGS = [] if os.name == "nt" or "CFLAGS" in os.environ else ["-O2", "-g0"]


class AllOrNone(build_ext):
    """Compiled modules call each other in C, so they cannot be mixed with interpreted ones."""

    def run(self) -> None:
        in_place = self.inplace
        try:
            super().run()
        except (BaseError, CCompilerError) as problem:
            self.warn(f"the kernel will run interpreted: {problem}")
            self.inplace = in_place
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


def kernel() -> list[Extension]:
    sources = [path.with_suffix(".py") for path in sorted(Path("twolc").rglob("*.pxd"))]
    extensions = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=FLAGS)
        for path in sources
    ]
    return cythonize(extensions, build_dir="build/cython", compiler_directives=DIRECTIVES)


setup(
    packages=[*find_packages(include=["twolc*"]), "twolc.grammars"],
    package_dir={"twolc.grammars": "grammars"},
    ext_modules=kernel(),
    cmdclass={"build_ext": AllOrNone},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
