"""Real replicas and a real nginx on loopback, which end with the process that started them."""
import json
import os
import re
import shutil
import signal
import socket
import socketserver
import struct
import subprocess
import tempfile
import threading
import time
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SERVICE = ["dotnet", os.environ.get("SPARTAN_DLL", str(ROOT / "src/Spartan.Service/bin/Release/net10.0/Spartan.Service.dll"))]
# The seconds after which something counts as hung, even on a slow and busy machine.
PATIENCE = 120
# The id of the user and the group "nobody".
NOBODY = 65534
open_url = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {PATIENCE} s for {what}.")
        time.sleep(0.05)
    return result


class Server:
    """A child process and its output. If root starts it, it runs as `user` when that is given."""

    STOP_SIGNAL = signal.SIGKILL

    def __init__(self, command, user=None, **options):
        self._log = tempfile.NamedTemporaryFile("a")
        identity = [f"--reuid={user}", f"--regid={user}", "--clear-groups"] if user and os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            ["setpriv", *identity, f"--pdeathsig={self.STOP_SIGNAL.name}", *command], stdout=self._log, stderr=self._log, **options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self._log.close()

    def stop(self):
        self.process.send_signal(self.STOP_SIGNAL)
        self.process.wait()

    def log(self):
        return Path(self._log.name).read_text()

    def wait_for_start(self, started):
        wait_until(lambda: started() or self.process.poll() is not None, "a server to start")
        if self.process.poll() is not None:
            raise RuntimeError(f"A server ended with {self.process.returncode}: {self.log()}")


class Replica(Server):
    def __init__(self, environment=None, host="127.0.0.1", port=0, command=SERVICE, **options):
        inherited = {name: value for name, value in os.environ.items() if not name.lower().startswith("spartan__")}
        settings = {name: str(value) for name, value in (environment or {}).items()}
        super().__init__([*command, "--urls", f"http://{host}:{port}"], env=inherited | settings, **options)
        self.wait_for_start(lambda: "Application started" in self.log())
        self.host, self.port = host, int(re.search(rf"listening on: \"http://{host}:(\d+)", self.log())[1])
        self.url = f"http://{host}:{self.port}"

    def read(self, path):
        with open_url(self.url + path, timeout=PATIENCE) as response:
            return response.read().decode()

    def limits(self):
        return json.loads(self.read("/v1/limits"))

    def metric(self, name, label=""):
        """The sum of the series of that name which have the label."""
        series = re.findall(rf"^{name}\{{(.*)\}} (\S+)", self.read("/metrics"), re.MULTILINE)
        if not series:
            raise LookupError(f"/metrics has no {name}.")
        return sum(float(value) for labels, value in series if label in labels)

    def wait_for_queue(self, running, waiting):
        wait_until(lambda: (self.metric("spartan_queue_running"), self.metric("spartan_queue_depth")) == (running, waiting),
                   f"{running} running and {waiting} waiting requests")

    def wait_until_idle(self):
        self.wait_for_queue(running=0, waiting=0)
        wait_until(lambda: self.metric("spartan_memory_reserved_bytes") == 0, "the memory budget to be given back")


class NameServer(socketserver.UDPServer):
    """Stands in for Docker's DNS: any name has the addresses of all the replicas."""

    def __init__(self, hosts):
        super().__init__(("127.0.0.1", 0), None)
        self.hosts = hosts
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def finish_request(self, request, client_address):
        query, connection = request
        # A reply with no error and the one question. Each record points to the question's name, and is an IPv4 address for 60 s.
        header = query[:2] + struct.pack("!5H", 0x8180, 1, len(self.hosts), 0, 0)
        records = b"".join(struct.pack("!3HIH", 0xC00C, 1, 1, 60, 4) + socket.inet_aton(host) for host in self.hosts)
        connection.sendto(header + query[12:] + records, client_address)

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Nginx(Server):
    """deploy/nginx.conf with only its addresses and paths changed, and without root, as in its container."""

    # Killing the master would leave its workers behind.
    STOP_SIGNAL = signal.SIGTERM

    def __init__(self, folder, name_server, replica_port):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.folder, self.url = folder, f"http://127.0.0.1:{self.port}"
        configuration = (ROOT / "deploy/nginx.conf").read_text()
        for deployed, local in {
            "/tmp/": f"{folder}/",
            "/dev/stdout": f"{folder}/access.log",
            "listen 8080": f"listen 127.0.0.1:{self.port}",
            "resolver 127.0.0.11": f"resolver 127.0.0.1:{name_server.server_address[1]}",
            "spartan:8080": f"spartan:{replica_port}",
        }.items():
            if deployed not in configuration:
                raise LookupError(f"deploy/nginx.conf has no {deployed} to replace.")
            configuration = configuration.replace(deployed, local)
        (folder / "nginx.conf").write_text(configuration)
        if os.geteuid() == 0:
            for path in (folder, folder / "nginx.conf"):
                os.chown(path, NOBODY, NOBODY)
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        super().__init__([program, "-e", "stderr", "-c", str(folder / "nginx.conf"), "-g", "daemon off;"], user=NOBODY)
        self.wait_for_start((folder / "nginx.pid").exists)

    def access_log(self):
        return (self.folder / "access.log").read_text()


@contextmanager
def cluster(count, environment=None):
    """Yields nginx and its replicas, which like containers share a port and have an address each."""
    with ExitStack() as stack:
        replicas = []
        for index in range(count):
            replicas.append(stack.enter_context(Replica(environment, f"127.0.0.{2 + index}", replicas[0].port if replicas else 0)))
        name_server = stack.enter_context(NameServer([replica.host for replica in replicas]))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        yield stack.enter_context(Nginx(folder, name_server, replicas[0].port)), replicas
