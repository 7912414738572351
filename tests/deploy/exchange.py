"""Single requests whose errors are answers to look at, not exceptions."""
import urllib.error
import urllib.request

from servers import PATIENCE, open_url
from workload import target

FIELD = target("fields", nx=32, ny=32, seed=1)


def ask(url, body=None, headers=None, method=None):
    """The response, with its whole body as `content`."""
    try:
        response = open_url(urllib.request.Request(url, body, headers or {}, method=method), timeout=PATIENCE)
    except urllib.error.HTTPError as error:
        response = error
    with response:
        response.content = response.read()
    return response


def assert_serves_fields_and_its_page(replica):
    assert ask(replica.url + FIELD).content.startswith(b"\x93NUMPY")
    assert ask(replica.url + "/").headers.get_content_type() == "text/html"
    assert ask(replica.url + "/swagger/v1/swagger.json").status == 200
