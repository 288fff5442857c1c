"""Fetches the Kotus word list from its publisher."""

import os
from collections.abc import Callable
from http.client import HTTPException
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from twolc import limits
from twolc.diagnostics import Source, TwolcError, error
from twolc.source import decode
from twolc.version import VERSION

CREDIT = (
    "Nykysuomen sanalista 2024, by Kotimaisten kielten keskus (Kotus, the Institute for the "
    "Languages of Finland), under CC BY 4.0"
)
_PUBLISHED_AT = "https://kaino.kotus.fi/lataa/nykysuomensanalista2024.csv"
_PATIENCE = 30
"""Seconds of silence after which the server is given up on."""
_BLOCK = 1 << 18
_FIELDS = 4


def address() -> str:
    """The publisher's, unless the environment names a mirror."""
    return os.environ.get("TWOLC_KOTUS_URL") or _PUBLISHED_AT


def fetch_list(url: str, progress: Callable[[int, int | None], None]) -> Source:
    """`progress` hears how many bytes have come, and how many are promised."""
    if not url.startswith(("http://", "https://")):
        raise _failure("this is not an http or https address", url)
    content = bytearray()
    try:
        request = Request(url, headers={"User-Agent": f"twolc/{VERSION}"})
        with urlopen(request, timeout=_PATIENCE) as response:
            length = response.headers.get("Content-Length", "")
            promised = int(length) if length.isdecimal() else None
            has_known_end = promised is not None or "Transfer-Encoding" in response.headers
            while block := response.read(_BLOCK):
                content += block
                if len(content) > limits.current().file_size:
                    raise limits.refusal("file_size", "the file has", url)
                progress(len(content), promised)
    except HTTPError as problem:
        problem.close()
        raise _failure(f"the server answers {problem.code} {problem.reason}", url) from None
    except URLError as problem:
        raise _failure(f"cannot reach the server: {problem.reason}", url) from None
    except (OSError, HTTPException, ValueError) as problem:
        raise _failure(f"the download broke off: {problem}", url) from None
    if promised is not None and len(content) < promised:
        raise _failure(f"the download broke off after {len(content):,} of {promised:,} bytes", url)
    if b"hakusana" not in content[:_BLOCK].lower():
        raise _failure("what the server sent is not the Kotus word list", url)
    last_line = content.rstrip(b"\r\n").rpartition(b"\n")[2]
    if len(last_line.split(b"\t")) < _FIELDS:
        raise _failure("the download broke off in the middle of a line", url)
    if not has_known_end and not last_line.startswith("ö".encode()):
        raise _failure("the download broke off before the last letter of the alphabet", url)
    return decode(bytes(content), url)


def _failure(message: str, url: str) -> TwolcError:
    return error("fetch", message, url, "try again, or get the list and name it with --kotus FILE")
