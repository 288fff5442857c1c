import os
import shutil
import tempfile

import pytest

pytest.register_assert_rewrite("support")


def pytest_configure(config):
    """The tests keep out of the user's cache and data. Their workers share one folder."""
    if not hasattr(config, "workerinput"):
        folder = tempfile.mkdtemp(prefix="twolc-tests-")
        os.environ["XDG_CACHE_HOME"] = os.environ["XDG_DATA_HOME"] = folder
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Work in an empty folder. `write(name, content)` puts a file there and gives its name."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write_file
