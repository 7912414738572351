import io
import pickle
import re
import time
from email.utils import formatdate

import numpy as np
import pytest

from spartan_client import Client, ServiceError, SpartanError, TransportError


def array(values):
    body = io.BytesIO()
    np.save(body, np.array(values, float))
    headers = {"Content-Type": "application/x-npy", "Content-Length": body.tell(), "Spartan-Seed": 1}
    return 200, headers, body.getvalue()


def busy(retry_after):
    return 503, {"Retry-After": retry_after}, b'{"detail": "Full."}'


def test_a_503_is_retried_after_the_time_that_it_names(mock, model):
    server = mock(busy(2), array([7]))
    assert Client(server.url).covariance(model, 1) == 7
    assert server.requests[1].time - server.requests[0].time >= 2


@pytest.mark.parametrize("retry_after, attempts", [(0, 3), (formatdate(time.time() + 3600, usegmt=True), 1)], ids=["seconds", "date"])
def test_retries_end(mock, retry_after, attempts):
    server = mock(busy(retry_after))
    with pytest.raises(ServiceError, match="Full.*503"):
        Client(server.url, retry_seconds=0.5).limits()
    assert len(server.requests) == attempts


def test_a_busy_or_silent_replica_is_passed_over(mock, model):
    urls = [mock(busy(3600)).url, mock(array([0]), delay=1.5).url, mock(array([7])).url]
    assert Client(urls, timeout=0.5).covariance(model, 1) == 7


@pytest.mark.parametrize("headers, body", [
    ({"Content-Type": "image/png", "Content-Length": 100}, b"half"),
    ({"Content-Type": "text/csv", "Transfer-Encoding": "chunked"}, b"4\r\n1,2\n\r\n"),
    ({"Content-Type": "application/x-npy"}, array([1, 2])[2][:-8]),
    ({"Content-Type": "application/json"}, b'{"values": [1'),
], ids=["length", "chunked", "npy", "json"])
def test_a_cut_answer_is_retried_and_then_an_error(mock, headers, body):
    server = mock((200, headers, body))
    with pytest.raises(TransportError, match="cut short"):
        Client(server.url).download("fields")
    assert len(server.requests) == 3


def test_a_proxy_whose_replica_died_is_asked_again(mock, model):
    assert Client(mock((502, {}, b"<html>"), array([7])).url).covariance(model, 1) == 7


def test_a_refusal_during_an_upload_is_read(mock, model):
    server = mock((413, {"Content-Length": 21}, b'{"detail": "Too big"}'), reads_body=False)
    with pytest.raises(ServiceError, match="Too big"):
        Client(server.url).covariance(model, np.zeros(4_000_000))


def test_what_is_not_the_services_answer_is_an_error(mock):
    client = Client(mock((200, {"Content-Type": "text/html"}, b"<html>"), (302, {"Location": "/elsewhere"}, b""), busy(1)).url)
    with pytest.raises(SpartanError, match="Is the URL"):
        client.limits()
    with pytest.raises(ServiceError, match="302"):
        client.limits()
    assert not client.is_ready()


def test_the_address_and_the_key_come_from_the_environment_and_the_key_is_never_shown(mock, model, monkeypatch):
    server = mock(array([7]))
    monkeypatch.setenv("SPARTAN_URL", f"{server.url}/behind/a/proxy/")
    monkeypatch.setenv("SPARTAN_API_KEY", "sesame")
    client = Client()
    client.covariance(model, 1)
    assert server.requests[0].headers["X-API-Key"] == "sesame"
    assert server.requests[0].path.startswith("/behind/a/proxy/v1/covariance?")
    with pytest.raises(ValueError) as failure:
        Client(api_key="sesame\nX: y")
    graph = dict(client.lazy_ensemble(model, {"nx": 2}, realizations=1).dask)
    assert "sesame" not in repr((client, vars(client), graph, failure.value, server.requests[0].path))


@pytest.mark.parametrize("url", ["example.org", [], "https://example.org/?apiKey=1", "https://me:secret@example.org"])
def test_a_bad_address_is_refused(url):
    with pytest.raises(ValueError, match="url must be"):
        Client(url)


def test_large_inputs_travel_as_binary_or_csv(mock, model):
    server = mock(array([1, 2, 3]), array([[1], [2], [3]]))
    Client(server.url).covariance(model, [1, 2, 3])
    Client(server.url).variogram({name: np.arange(1000) for name in ("x", "y", "value")})
    assert [request.headers.get_content_type() for request in server.requests] == ["application/x-npy", "text/csv"]


@pytest.mark.parametrize("delay, progress, shown", [(2.1, True, "\r3 of 3 realisations\n"), (2.1, False, ""), (0, True, "")])
def test_a_long_ensemble_shows_its_progress(mock, model, capsys, delay, progress, shown):
    Client(mock(array([[1], [2], [3]]), delay=delay).url).simulate(model, {"nx": 1}, realizations=3, progress=progress)
    assert capsys.readouterr().err == shown


FIT = 200, {"Content-Type": "application/json"}, b'{"model": {"type": "nugget"}, "converged": true}'


@pytest.mark.parametrize("task, reply, call", [
    ("Fitting", FIT, lambda client, **options: client.fit({"x": [0]}, **options)),
    ("Fitting and kriging", array([[1], [2]]), lambda client, **options: client.krige(None, {"x": [0]}, points=[[0, 0]], **options)),
    ("Downloading", FIT, lambda client, **options: client.download("fit", **options)),
], ids=["fit", "map", "file"])
@pytest.mark.parametrize("delay, progress, is_shown", [(0.4, True, True), (0.4, False, False), (0, True, False)])
def test_a_long_fit_or_map_counts_its_seconds(mock, capsys, monkeypatch, task, reply, call, delay, progress, is_shown):
    monkeypatch.setattr("spartan_client._progress._QUIET_SECONDS", 0.2)
    call(Client(mock(reply, delay=delay).url), progress=progress)
    out, err = capsys.readouterr()
    assert not out and (re.fullmatch(rf"(\r{task}: \d s)+\r{task}: ended after \d s\n", err) if is_shown else not err)


def test_an_error_survives_the_way_back_from_a_worker():
    error = pickle.loads(pickle.dumps(ServiceError(400, "Bad.", {"seed": ["is bad"]})))
    assert (str(error), error.errors) == ("Bad. (HTTP 400)", {"seed": ["is bad"]})
