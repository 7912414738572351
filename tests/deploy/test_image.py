"""The Dockerfile's steps, and the program that they give, run as its container would run it."""
import tempfile
from pathlib import Path

import psutil
import pytest

import dockerfile
from commands import attempt, output_of
from exchange import ask, assert_serves_fields_and_its_page
from servers import Replica, wait_until


@pytest.fixture(scope="module")
def image():
    # Not pytest's own folder, which only its owner can enter.
    with tempfile.TemporaryDirectory() as folder:
        stage = dockerfile.build(Path(folder))
        output_of(["chmod", "-R", "a+rX,a-w", folder])
        yield stage


def start(image, **settings):
    nowhere = {"HOME": image.root, "TMPDIR": image.root}
    return Replica(image.environment | nowhere | settings, command=image.command("ENTRYPOINT"), cwd=image.workdir,
                   user=image.declared["USER"])


def test_it_serves_without_root_from_a_read_only_folder(image):
    with start(image) as replica:
        assert psutil.Process(replica.process.pid).uids().effective != 0
        assert_serves_fields_and_its_page(replica)


def test_the_health_check_passes_only_while_the_service_is_ready(image):
    with start(image, Spartan__Queue__DrainSeconds=3600) as replica:
        def probe():
            environment = image.environment | {"ASPNETCORE_HTTP_PORTS": str(replica.port)}
            return attempt(image.command("HEALTHCHECK"), environment, cwd=image.workdir).returncode

        wait_until(lambda: probe() == 0, "the health check to pass")
        replica.process.terminate()
        wait_until(lambda: ask(replica.url + "/health/ready").status == 503, "readiness to fail")
        assert probe() == 1
        replica.stop()
        assert probe() == 1
