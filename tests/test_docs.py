"""Runs the examples of the README and the docs. Each page starts in an empty folder.

```console            `$ command` lines and their output, in which ... stands for anything
```pycon              a doctest
<!-- file: NAME -->   before a block, saves that block as a file
```sh                 not run: it installs something, or needs data that the project lacks
"""

import doctest
import re
import subprocess

import pytest
from support import ENVIRONMENT, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_console(block):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        if re.search(r"(^|\| )hfst-", command) and subprocess.call(
            "command -v hfst-twolc", shell=True
        ):
            pytest.skip("hfst is not installed")
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"], env=ENVIRONMENT, capture_output=True, input=b""
        )
        pattern = ".*?".join(map(re.escape, expected.strip().split("...")))
        printed = done.stdout.decode().strip()
        assert re.fullmatch(pattern, printed, re.DOTALL), f"$ {command}\n{printed}"


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, write):
    names = {}
    for name, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            write(name, block)
        elif language == "console":
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                .run(test, clear_globs=False)
                .failed
            )
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
