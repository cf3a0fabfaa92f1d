"""Reads a saved report as a browser would, and checks that it needs no other file."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

_TAGS = {
    "html", "head", "meta", "title", "style", "body", "h1", "h2", "h3", "p", "div", "table",
    "caption", "thead", "tbody", "tr", "th", "td", "br", "figure", "img", "figcaption", "cite",
}  # fmt: skip
_PICTURE = "data:image/svg+xml;base64,"


class _Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.text = ""
        self.pictures = []

    def handle_starttag(self, tag, attributes):
        assert tag in _TAGS
        self.text += " "
        if tag == "img":
            source = dict(attributes)["src"]
            assert source.startswith(_PICTURE)
            picture = base64.b64decode(source.removeprefix(_PICTURE))
            ElementTree.fromstring(picture)
            self.pictures.append(picture.decode())

    def handle_data(self, data):
        self.text += data


def read_page(html):
    """Return the page's `text`, and its `pictures` as SVG."""
    page = _Page()
    page.feed(html)
    assert "url(" not in html
    return page
