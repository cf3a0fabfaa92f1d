import pytest

from emulator.ui.console.catalogue import example_decks
from tests.emulator.ui.console.browsing import ConsolePage, chromium, serving


@pytest.fixture(scope="module")
def server():
    with serving(example_decks()) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def console(browser, server):
    with ConsolePage.opened(browser, server.url) as page:
        yield page
