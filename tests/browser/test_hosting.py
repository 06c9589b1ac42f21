import gzip
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.stage import running
from explorer.server import UPLOAD_MEGABYTES
from tests.core.formats.test_lp import FARM

SCRIPT = Path(__file__).parents[2] / "streamlit_app.py"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    log = tmp_path_factory.mktemp("hosted") / "log"
    with running([sys.executable, "-m", "streamlit", "run", str(SCRIPT)], "--server.port", log) as hosted:
        listening = [c.laddr.ip for c in hosted.process.net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"]
        yield hosted
    assert "Traceback" not in log.read_text() and "External URL" not in log.read_text()


def test_the_hosted_app_has_the_same_routes_and_limits_and_reads_uploads(app, server, tmp_path):
    """The fixture also fails on any request to another host, such as for usage statistics."""
    assert "no longer knows this figure" in app.page.request.post(f"{server.url}figure/x", data="{}").text()
    app.pick("Upload")
    expect(app.main).to_contain_text(f"{UPLOAD_MEGABYTES}MB")

    def upload(name, content):
        (tmp_path / name).write_bytes(gzip.compress(content, 1))
        if app.button("Other files").count():
            app.button("Other files").click()
        app.page.locator("input[type=file]").set_input_files(tmp_path / name)

    upload("large.csv.gz", b"1,2\n" * (UPLOAD_MEGABYTES * 2**18 + 1))
    expect(app.page.get_by_role("alert")).to_contain_text(f"unpacks to more than {UPLOAD_MEGABYTES} MB")
    upload("farm.lp.gz", FARM.encode())
    expect(app.main).to_contain_text("Covers every solution exactly in profit")
    upload("links.csv.gz", b"way_id,Ziel,Quelle,km,fee\n1,b,a,4,0\n2,c,b,4,0\n3,c,a,5,3\n")
    expect(app.sidebar).to_contain_text("Guessed: km (minimised, exact), fee (minimised)")
    app.select("It describes", "Shortest path")
    expect(app.page.get_by_role("alert")).to_contain_text("--from-column")
    app.type("From column (`--from-column`)", "Quelle", app.main)
    app.type("To column (`--to-column`)", "Ziel", app.main)
    expect(app.main).to_contain_text("a → b → c")
