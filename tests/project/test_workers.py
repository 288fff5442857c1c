"""Of a job that ran in another process, a project gets only the result."""

from twolc import parallel
from twolc.project.chains import open_project
from twolc.project.loading import Loader

CONFIG = """
[transducers.analyser]
lexicon = ["words.lexc"]
rules = ["filter.xfscript"]
"""


def test_a_file_that_only_a_worker_opened_counts_as_read(write, monkeypatch):
    write("words.lexc", "LEXICON Root\na # ;\n")
    write("filter.xfscript", 'regex @"inner.att" ;')
    inner = write("inner.att", "0\t0\ta\ta\n0\n")
    loader = Loader(warn=print)

    def as_if_in_workers(job, items):
        before = list(loader.paths_read)
        results = [job(item) for item in items]
        loader.paths_read[:] = before
        return results

    monkeypatch.setattr(parallel, "results_of", as_if_in_workers)
    chains = open_project(write("twolc.toml", CONFIG), loader)
    assert chains.analyser().analyze("a") == ["a"]
    assert loader.has_read(inner)
