import pytest
from browser_support import launched, new_tab
from page_support import page_client


@pytest.fixture(scope="module", autouse=True)
def cache_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SWARMROUTE_CACHE", str(tmp_path_factory.getbasetemp() / "page-cache"))
        yield


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with page_client(data=tmp_path_factory.mktemp("days"), max_body=100_000) as client:
        yield client


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def tab(chromium):
    """Opens the page, which may ask only its own server, and must raise no error."""
    opened = []

    def open_tab(url, path="", **options):
        page = new_tab(chromium, **options)
        opened.append((page, url))
        page.goto(url + path)
        return page

    yield open_tab
    for page, url in opened:
        page.context.close()
        # The browser logs each refusal of the server's, and the tests provoke some.
        assert [one for one in page.complaints if "Failed to load resource" not in one] == []
        assert [one for one in page.asked if not one.startswith((url, "data:"))] == []
