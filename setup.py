"""Compile the kernel: every module that has a .pxd file beside it.

Where there is no C compiler, the same modules run interpreted. With TWOLC_ABI3=1 the kernel keeps
to Python's limited API, so that one wheel serves Python 3.11 and every later version.
"""

import gc
import os
import re
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

ABI3 = os.environ.get("TWOLC_ABI3") == "1"
MACROS = [("Py_LIMITED_API", "0x030B0000")] if ABI3 else []

SUPPORT = "twolc._cython_support"
"""Cython's helper functions are compiled once, as this module, which halves each of the others."""

PYTHON_BOUND = (SUPPORT, "twolc.associative.", "twolc.finnish.", "twolc.lexicon.")
"""These spend their time in calls to Python. At -O1 they run as fast and build a third sooner."""

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    # Nothing inspects a kernel function or pickles a kernel object, and both take code to allow.
    "binding": False,
    "auto_pickle": False,
}


class BuildKernel(build_ext):
    """Builds all of the kernel or none: compiled modules call each other in C, so they cannot be
    mixed with interpreted ones."""

    def initialize_options(self) -> None:
        """An editable install forgets the options that `setup` gives, so this one is set here."""
        super().initialize_options()
        self.parallel = os.cpu_count()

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

    def build_extensions(self) -> None:
        self.try_compiler()
        self.translate_to_c()
        super().build_extensions()

    def try_compiler(self) -> None:
        """Fail before the slow steps if the C compiler or Python's headers are missing."""
        trial = Path(self.build_temp, "trial.c")
        trial.parent.mkdir(parents=True, exist_ok=True)
        trial.write_text("#include <Python.h>\n")
        self.compiler.compile([str(trial)], output_dir=self.build_temp)

    def translate_to_c(self) -> None:
        from Cython.Build import cythonize  # Slow to load, and pip runs this file several times.

        gc.set_threshold(1_000_000)  # Cython makes many objects and little garbage.
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SUPPORT,
            nthreads=self.parallel,
        )
        c_files = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = c_files[extension.name]


class CopyModules(build_py):
    """Makes the installed copies of the kernel's modules run without Cython."""

    def build_module(self, module: str, module_file: str, package: str) -> tuple[str, bool]:
        copy, is_new = super().build_module(module, module_file, package)
        if Path(module_file).with_suffix(".pxd").exists():
            source = Path(module_file).read_bytes()
            stand_in = b"from twolc import uncompiled as cython"
            Path(copy).write_bytes(re.sub(rb"(?m)^import cython\b", stand_in, source))
        return copy, is_new


def compiled_module(name: str, sources: list[str]) -> Extension:
    flags = []
    if os.name != "nt" and "CFLAGS" not in os.environ:
        flags = ["-O1" if name.startswith(PYTHON_BOUND) else "-O2", "-g0"]
    return Extension(
        name, sources, define_macros=MACROS, extra_compile_args=flags, py_limited_api=ABI3
    )


def kernel() -> list[Extension]:
    """The largest modules come first, so that no core is left to finish one alone."""
    paths = [header.with_suffix(".py") for header in sorted(Path("twolc").rglob("*.pxd"))]
    paths.sort(key=lambda path: path.stat().st_size, reverse=True)
    modules = [compiled_module(".".join(path.with_suffix("").parts), [str(path)]) for path in paths]
    return [compiled_module(SUPPORT, []), *modules]


# Where Cython's workers are not forked, each of them imports this file.
if __name__ == "__main__":
    setup(
        packages=[*find_packages(include=["twolc*"]), "twolc.grammars"],
        package_dir={"twolc.grammars": "grammars"},
        ext_modules=kernel(),
        cmdclass={"build_ext": BuildKernel, "build_py": CopyModules},
        options={"bdist_wheel": {"py_limited_api": "cp311" if ABI3 else False}},
    )
