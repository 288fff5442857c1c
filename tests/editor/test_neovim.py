"""A real editor, set up with the very lines that the manual gives."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ENGLISH, ENVIRONMENT, ROOT, needs


@needs("nvim")
@pytest.mark.slow
def test_a_session_in_neovim(write, tmp_path):
    shutil.copytree(ENGLISH, tmp_path, dirs_exist_ok=True)
    recipe = 'lexicon = ["lexicon.lexc", "more.lexc"]\nrules = ["rules.twol"]\n'
    write("twolc.toml", f"[transducers.analyser]\n{recipe}")
    write("more.lexc", "\ufeffLEXICON Nouns\r\nfly Noun ;\r\n")
    page = (ROOT / "docs" / "editor.md").read_text("utf-8")
    write("init.lua", re.search(r"```lua\n(.*?)```", page, re.DOTALL)[1])
    shutil.copy(Path(__file__).with_name("session.lua"), tmp_path)
    homes = {f"XDG_{kind}_HOME": str(tmp_path / kind) for kind in ("CACHE", "DATA", "STATE")}
    done = subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "more.lexc", "-c", "luafile session.lua"],
        env={**ENVIRONMENT, **homes},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    seen = json.loads((tmp_path / "seen.json").read_text("utf-8"))
    assert "faxes  𐌰ä+N+Pl" in seen.pop("hover")
    assert seen == {
        "error": "this entry lacks its semicolon\nhelp: put ; after it",
        "underlined": "Nuon",
        "fixed": "𐌰ä:fax Noun ;",
        "outline": "Nouns",
        "definition": ["lexicon.lexc", "LEXICON Noun"],
    }
