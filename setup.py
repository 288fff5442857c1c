"""Compile the kernel: every module that has a .pxd file beside it.

Where there is no C compiler, the same modules run as they are.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

DIRECTIVES = {"language_level": 3, "infer_types": True, "cdivision": True}


def kernel() -> list[Extension]:
    sources = [path.with_suffix(".py") for path in sorted(Path("twolc").rglob("*.pxd"))]
    flags = [] if os.name == "nt" else ["-O2", "-g0"]
    extensions: list[Extension] = cythonize(
        [
            Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=flags)
            for path in sources
        ],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
    )
    for extension in extensions:
        extension.optional = True
    return extensions


setup(
    packages=[*find_packages(include=["twolc*"]), "twolc.grammars"],
    package_dir={"twolc.grammars": "grammars"},
    ext_modules=kernel(),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
