from contextlib import ExitStack
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.stage import chromium, running_explorer
from explorer.lessons import LESSONS
from explorer.site.pages import course_files
from explorer.site.precomputing import Room
from tests.browser.app import App
from tests.browser.firefox import firefox

PROJECTOR = {"width": 1366, "height": 768}
MAIN_PAGE = "?view=watch"


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log"
    with running_explorer(log=log) as running:
        yield running
    assert "Traceback" not in log.read_text()


@pytest.fixture(scope="session")
def contexts(tmp_path_factory):
    """Gives a browser's one context, whose cache spares each test the loading of Streamlit and Plotly.

    Every page is still a new visitor. A browser starts when it is first needed.
    """
    with ExitStack() as stack:
        driver = stack.enter_context(sync_playwright())

        @cache
        def context_of(engine):
            folder = tmp_path_factory.mktemp(engine)
            launch = firefox(driver, folder) if engine == "firefox" else chromium(driver)
            return stack.enter_context(launch).new_context(viewport=PROJECTOR)

        yield context_of


@pytest.fixture
def engine():
    """`in_both_browsers` overrides this."""
    return "chromium"


@pytest.fixture
def shared_context(contexts, engine):
    return contexts(engine)


@pytest.fixture
def visit(shared_context, server):
    """Opens pages in fresh sessions, and fails the test on a script error or a request to another host."""
    apps, own = [], []

    def open_page(address="", base=None, waits=True, **context):
        if context:
            own.append(shared_context.browser.new_context(**{"viewport": PROJECTOR} | context))
        apps.append(App(own[-1] if context else shared_context, base or server.url))
        return apps[-1].open(address, waits)

    yield open_page
    for opened in (*(app.page for app in apps), *own):
        opened.close()
    assert [fault for app in apps for fault in app.faults] == []


@pytest.fixture
def app(visit):
    return visit(MAIN_PAGE)


@pytest.fixture(scope="module")
def regular(contexts, server):
    """One visitor for many short tests, since loading a page takes longer than they do."""
    app = App(contexts("chromium"), server.url).open(MAIN_PAGE)
    yield app
    app.page.close()
    assert app.faults == []


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The address of a folder with two lessons of the static course, whose sliders have few stops."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "assets").mkdir()
    for name, text in course_files(
        Room(seconds=0.5), [LESSONS["hardness"], LESSONS["three-objectives"]]
    ).items():
        (folder / name).write_text(text, encoding="utf-8")
    return f"{folder.as_uri()}/"
