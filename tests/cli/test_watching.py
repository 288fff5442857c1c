"""`twolc test --watch`."""

import sys
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE, STDOUT, Popen
from threading import Timer

import pytest
from support import twolc

from twolc.output import write_whole

pytestmark = pytest.mark.slow


@contextmanager
def watching(*arguments):
    """Gives a function that waits for the next run, and returns what that printed."""

    def next_report():
        lines = []
        while "watching" not in (line := process.stdout.readline()):
            assert line, lines
            lines.append(line)
        return "".join(lines)

    command = [sys.executable, "-m", "twolc", "test", "--watch", *arguments]
    with Popen(command, stdin=PIPE, stdout=PIPE, stderr=STDOUT, encoding="utf-8") as process:
        deadline = Timer(60, process.kill)
        deadline.start()
        try:
            yield next_report
        finally:
            deadline.cancel()
            process.terminate()


def test_it_runs_on_each_save_and_outlives_a_mistake(write):
    rules = 'Alphabet a t t:d ;\nRules\n"voice"\nt:d <=> a _ ;\n!€ a t\n'
    with watching(write("r.twol", rules)) as next_report:
        assert "0 passed, 1 failed" in next_report()
        write_whole("r.twol", rules + "oops")
        assert "r.twol:6:" in next_report()
        write_whole("r.twol", rules.replace("<=>", "=>"))
        assert "1 passed, 0 failed" in next_report()


def test_it_sees_a_projects_filters_and_its_new_files(write):
    twolc("example", "turkish", ".")
    with watching() as next_report:
        assert "44 passed, 0 failed" in next_report()
        write_whole("tests/new.tsv", "<\tev+N+Pl+Nom\tevler\n")
        assert "45 passed, 0 failed" in next_report()
        Path("filters/allow-capital.regex").unlink()
        assert "there is no file filters/allow-capital.regex" in next_report()
        write_whole("filters/allow-capital.regex", "?* ;")
        assert "Evde is not analysed" in next_report()
