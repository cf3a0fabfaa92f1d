"""Reads the files of the page, which the server serves and a site holds."""

from importlib.resources import files

# A lesson carries its pictures in data: addresses.
CONTENT_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'"
MEDIA_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "json": "application/json",
    "svg": "image/svg+xml",
}


def page_files() -> dict[str, bytes]:
    """Return the content of each of the page's files, by its name."""
    page = {
        file.name: file.read_bytes()
        for file in (files("emulator.ui.console") / "page").iterdir()
        if file.name.rpartition(".")[2] in MEDIA_TYPES
    }
    return dict(sorted(page.items()))
