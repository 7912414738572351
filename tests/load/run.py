"""Loads the service on loopback, with replicas and an nginx of its own, and prints the figures. Exits 1 if a promise is broken."""
import argparse
import asyncio
import resource
import sys

import failover
import overload
import rude_clients
from report import Report
from servers import Replica
from traffic import answers_alone, new_session
from workload import mixed_requests


async def run(seconds, capacity):
    report = Report()
    async with new_session() as session:
        with Replica(overload.HEAP_CAP) as replica:
            expected = await answers_alone(session, replica.url, mixed_requests())
        await overload.at_one_replica(session, expected, report, seconds, capacity)
        await overload.through_nginx(session, expected, report, max(5, seconds // 6))
        rude_clients.run(report)
        await failover.run(session, expected, report)
    return report.failed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=120, help="how long the overload lasts (default 120)")
    parser.add_argument("--capacity", type=int, help="the queue's capacity during the overload (default: the service's)")
    arguments = parser.parse_args()
    # Each client holds a socket, and the usual limit is 1024.
    _, max_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max_files, max_files))
    sys.exit(asyncio.run(run(arguments.seconds, arguments.capacity)))
