"""Timing, and a service of our own to time."""
import contextlib
import http.client
import json
import os
import socket
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SPARTAN_DLL", str(ROOT / "src/Spartan.Service/bin/Release/net10.0/Spartan.Service.dll"))


def median_seconds(work: Callable[[], object], seconds: float = 2.0) -> float:
    """The median of at least three runs, after warming up for a quarter of the time."""
    def runs(duration: float, least: int) -> list[float]:
        times: list[float] = []
        while len(times) < least or sum(times) < duration:
            started = time.perf_counter()
            work()
            times.append(time.perf_counter() - started)
        return times

    runs(seconds / 4, 1)
    return statistics.median(runs(seconds, 3))


class Service:
    """Each call is a new connection, read to its last byte."""

    def __init__(self, port: int, process: "subprocess.Popen[bytes]") -> None:
        self.port, self.process = port, process
        self.buffer = bytearray(1 << 26)

    def call(self, path: str, body: object = None, kind: str = "application/json") -> memoryview:
        """Gives the answer, or the last 64 MB of it. The buffer is reused, so that this side's page faults are not timed."""
        payload = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)) as connection:
            connection.request("GET" if payload is None else "POST", "/v1/" + path, payload, {"Content-Type": kind})
            response = connection.getresponse()
            if response.status != 200:
                raise RuntimeError(f"{path}: {response.read()!r}")
            self.headers, length = response.headers, 0
            while not response.isclosed() and (read := response.readinto(self.buffer)):
                length = read
            return memoryview(self.buffer)[:length]

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


@contextlib.contextmanager
def running_service(*settings: str) -> Iterator[Service]:
    """The Release build on a free loopback port, from the moment that it takes connections."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen(["dotnet", PROGRAM, "--urls", f"http://127.0.0.1:{port}", *settings], stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with contextlib.suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.005)
            yield Service(port, process)
        finally:
            process.terminate()
