"""The files of the page, which the server serves and a site holds."""

from importlib.resources import files

from emulator.ui.console.lessons import lessons_json

CONTENT_POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'"
MEDIA_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "json": "application/json",
    "svg": "image/svg+xml",
}


def page_files() -> dict[str, bytes]:
    page = {
        file.name: file.read_bytes()
        for file in (files("emulator.ui.console") / "page").iterdir()
        if file.name.rpartition(".")[2] in MEDIA_TYPES
    }
    return dict(sorted(page.items())) | {"lessons.json": lessons_json()}
