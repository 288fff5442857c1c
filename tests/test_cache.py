"""The cache gives back exactly what was put in it, or nothing."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from twolc import cache as cache_module
from twolc.cache import Cache

MEGABYTE = 1_000_000


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "twolc" / "entries"


def test_what_one_run_puts_the_next_gets(folder):
    key = Cache().key("a")
    assert Cache().get(key) is None
    Cache().put(key, iter([b"one", b"", b"two"]))
    assert Cache().get(key) == b"onetwo"
    assert [path.name for path in folder.iterdir()] == [key]


def test_keys_tell_parts_and_versions_apart(monkeypatch):
    parts = [(), ("",), ("", ""), ("ab",), ("a", "b"), (b"ab",), ("astr 1:b",), ("\ud800",)]
    keys = {Cache().key(*each) for each in parts}
    assert len(keys) == len(parts)
    monkeypatch.setattr(cache_module, "VERSION", "0")
    monkeypatch.setattr(cache_module, "_installation", cache_module._installation.__wrapped__)
    assert Cache().key("ab") not in keys


def test_any_damage_is_a_miss(folder):
    cache = Cache()
    cache.put("key", [b"some value"])
    whole = (folder / "key").read_bytes()
    cut = [whole[:end] for end in range(len(whole))]
    changed = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in range(len(whole))]
    for damaged in [*cut, *changed, whole + b"\0", bytes(12)]:
        (folder / "key").write_bytes(damaged)
        assert cache.get("key") is None
    (folder / "other").write_bytes(whole)
    assert cache.get("other") is None
    cache.put("key", [b"some value"])
    assert cache.get("key") == b"some value"


def test_a_folder_that_cannot_be_written_keeps_nothing(folder):
    folder.parent.write_text("a file is in the way")
    Cache().put("key", [b"value"])
    assert Cache().get("key") is None


def test_the_least_recently_used_go_first(folder):
    cache = Cache(capacity=5 * MEGABYTE)
    for age, key in enumerate("abcd"):
        cache.put(key, [bytes(MEGABYTE)])
        os.utime(folder / key, (age, age))
    cache.get("a")
    Cache(capacity=5 * MEGABYTE).put("e", [bytes(MEGABYTE + MEGABYTE // 2)])
    cache.put("too large", [bytes(6 * MEGABYTE)])
    assert sorted(path.name for path in folder.iterdir()) == ["a", "d", "e"]


def test_runs_that_share_a_small_cache_never_get_a_wrong_value(folder):
    def run(seed):
        cache, hits = Cache(capacity=MEGABYTE // 2), 0
        for key in random.Random(seed).choices("abcdefgh", k=100):
            value = key.encode() * 50_000
            found = cache.get(key)
            assert found in (None, value)
            hits += found is not None
            cache.put(key, [value])
        return hits

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(run, range(4))) > 0
