"""HTML in which text stays text: whatever is not already `Html` is escaped."""

from collections.abc import Iterable
from html import escape


class Html(str):
    __slots__ = ()


Content = str | Iterable["Content"] | None


def joined(*contents: Content) -> Html:
    parts: list[str] = []
    for content in contents:
        if isinstance(content, str):
            parts.append(content if isinstance(content, Html) else escape(content))
        elif content is not None:
            parts.append(joined(*content))
    return Html("".join(parts))


def separated(separator: str, contents: Iterable[Content]) -> Html:
    return Html(escape(separator).join(map(joined, contents)))


def tag(name: str, *contents: Content, **attributes: str) -> Html:
    """`name` may end in classes, as in `p.note`."""
    name, *classes = name.split(".")
    given = {"class": " ".join(classes), **attributes} if classes else attributes
    written = "".join(f' {key}="{escape(value)}"' for key, value in given.items())
    return Html(f"<{name}{written}>{joined(*contents)}</{name}>")


def folded(summary: Content, *contents: Content, is_open: bool = False) -> Html:
    attributes = {"open": ""} if is_open else {}
    return tag("details", tag("summary", summary), *contents, **attributes)
