"""Sends a request to a list of replicas until one answers."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import closing, suppress
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPConnection, HTTPException, HTTPSConnection, IncompleteRead
from urllib.parse import urlsplit

from ._answer import Answer, Progress, refusal
from ._errors import ServiceError, TransportError
from ._request import Request

# A URL that failed is tried again, since behind a load balancer it leads to another replica the next time.
_MAX_BROKEN_ROUNDS = 3
_MIN_PAUSE_SECONDS = 0.2
_CONNECT_SECONDS = 10


class _Busy(Exception):
    def __init__(self, error: ServiceError, retry_after: str) -> None:
        self.error = error
        date = parsedate_tz(retry_after)
        self.seconds = float(retry_after) if retry_after.isdecimal() else mktime_tz(date) - time.time() if date else 1.0


class Transport:
    """Holds no connection, so threads can share it and Dask can pickle it. It follows no redirect, which could take the key elsewhere."""

    def __init__(self, urls: Sequence[str], api_key: str, timeout: float, retry_seconds: float) -> None:
        self.urls = tuple(url.strip().rstrip("/") for url in urls)
        parts = [urlsplit(url) for url in self.urls]
        # Neither message repeats what was given, which may hold a secret.
        if not parts or any(p.scheme not in ("http", "https") or not p.hostname or p.port == 0 or p.query or p.username for p in parts):
            raise ValueError("url must be one or more addresses such as https://spartan.example.org, with no query or user name.")
        if not (api_key.isascii() and api_key.isprintable()):
            raise ValueError("api_key must be printable ASCII.")
        if not (timeout > 0 and retry_seconds >= 0):
            raise ValueError("timeout must be above 0, and retry_seconds at least 0.")
        self._api_key = api_key
        self._timeout = timeout
        self._retry_seconds = retry_seconds

    def without_key(self) -> Transport:
        return Transport(self.urls, "", self._timeout, self._retry_seconds)

    def send(self, request: Request, first_replica: int = 0, progress: Progress | None = None) -> Answer:
        """Tries every replica in turn, and pauses only between rounds."""
        first = first_replica % len(self.urls)
        waited, broken_rounds = 0.0, 0
        broken: list[str] = []
        while True:
            busy: list[_Busy] = []
            for url in self.urls[first:] + self.urls[:first]:
                try:
                    return self._attempt(url, request, progress)
                except _Busy as failure:
                    busy.append(failure)
                except TransportError as failure:
                    broken.append(str(failure))

            pause = max(_MIN_PAUSE_SECONDS, min((failure.seconds for failure in busy), default=0))
            waited += pause
            broken_rounds += not busy
            if waited > self._retry_seconds or broken_rounds == _MAX_BROKEN_ROUNDS:
                raise busy[0].error if busy else TransportError(" ".join(dict.fromkeys(broken)))
            time.sleep(pause)

    def is_ready(self, url: str) -> bool:
        with suppress(_Busy, ServiceError, TransportError):
            self._attempt(url, Request("/health/ready"), None)
            return True
        return False

    def _attempt(self, url: str, request: Request, progress: Progress | None) -> Answer:
        parts = urlsplit(url)
        connect = HTTPSConnection if parts.scheme == "https" else HTTPConnection
        headers = {"Content-Type": request.content_type} if request.body else {}
        if self._api_key:
            headers["X-API-Key"] = self._api_key
        try:
            with closing(connect(parts.netloc, timeout=min(self._timeout, _CONNECT_SECONDS))) as connection:
                connection.connect()
                connection.sock.settimeout(self._timeout)
                # The service can refuse a large body and hang up before it is all sent; its answer still says why.
                with suppress(ConnectionError):
                    connection.request("POST" if request.body else "GET", parts.path + request.target, request.body, headers)
                with connection.getresponse() as response:
                    if response.status == 200:
                        return Answer(response, progress)
                    error = refusal(response)
        except IncompleteRead as failure:
            raise TransportError(f"The answer from {url} was cut short.") from failure
        except (OSError, HTTPException) as failure:
            raise TransportError(f"No whole answer came from {url}: {failure}.") from failure
        if error.status in (502, 504):
            raise TransportError(f"The proxy at {url} could not reach the service: {error}.")
        raise _Busy(error, response.headers.get("Retry-After", "")) if error.status == 503 else error
