import os
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from spartan_client import Client


@pytest.fixture
def client():
    if not os.environ.get("SPARTAN_URL"):
        pytest.skip("SPARTAN_URL names no service")
    return Client()


@pytest.fixture
def model():
    return {"type": "exponential", "variance": 2, "range": 10}


@pytest.fixture
def mock():
    """Starts servers on loopback that give (status, headers, body) replies in turn, the last for ever, and keep their requests."""
    servers = []

    def start(*replies, delay=0, reads_body=True):
        requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                if reads_body:
                    self.rfile.read(int(self.headers.get("Content-Length", 0)))
                status, headers, body = replies[min(len(requests), len(replies) - 1)]
                requests.append(SimpleNamespace(time=time.monotonic(), headers=self.headers, path=self.path))
                time.sleep(delay)
                self.send_response_only(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            do_GET = do_POST

        servers.append(HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=servers[-1].serve_forever, args=(0.01,), daemon=True).start()
        return SimpleNamespace(url=f"http://127.0.0.1:{servers[-1].server_port}", requests=requests)

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
