from urllib.parse import urlsplit

import pytest
from django.contrib.staticfiles import finders


@pytest.fixture(scope="module")
def tab(browser):
    """A page that has the modules, and no server."""

    def serve(route):
        path = urlsplit(route.request.url).path.removeprefix("/static/")
        route.fulfill(**({"path": finders.find(path)} if path.endswith(".js") else {"body": ""}))

    with browser.new_context() as context:
        page = context.new_page()
        page.route("**/*", serve)
        page.goto("http://localhost/")
        yield page
