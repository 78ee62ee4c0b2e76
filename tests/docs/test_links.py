"""Relative links lead to a file, and to a heading in it."""

import re

from support.pages import EVERY_PAGE, ROOT, prose


def links(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them from headings."""
    for heading in re.findall(r"(?m)^#+ (.*)", prose(page)):
        words = re.sub(r"\]\(.*?\)", "", heading).lower()
        yield re.sub(r"[^\w -]", "", words).replace(" ", "-")


@EVERY_PAGE
def test_links(page):
    broken = [
        f"{path}#{anchor}"
        for path, anchor in links(page)
        if not (path.is_relative_to(ROOT) and path.exists())
        or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_readme_links_every_page():
    assert set(ROOT.glob("docs/*.md")) <= {path for path, _ in links(ROOT / "README.md")}
