import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Work in an empty folder. `write(name, content)` puts a file there and gives its name."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write_file
