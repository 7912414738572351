"""Ten times as many clients as the queue has room for: at one replica, and at two through nginx."""
import asyncio
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from servers import Replica, cluster
from traffic import EQUAL, REFUSED, traffic

OVERLOAD = 10
HEAP_CAP = {"DOTNET_GCHeapHardLimit": f"{1 << 30:x}"}
# A container gets this heap cap from a memory limit a third larger, and is killed above that.
MAX_RESIDENT_MB = 1024 * 4 / 3
# Pools and the heap are still filling during a shorter run, so it cannot show that memory is flat.
SETTLED_SECONDS = 90
# Memory is flat if its peak in the last third of the run is at most this many times the earlier one.
MAX_GROWTH = 1.1


def watch(replica, seconds):
    """Times health checks and samples resident memory, which unlike the heap's size counts the native buffers."""
    waits, resident, failures = [], [], 0
    end = time.monotonic() + seconds
    while (start := time.monotonic()) < end or len(resident) < 3:
        try:
            replica.read("/health/ready" if len(waits) % 2 else "/health/live")
        except OSError:
            failures += 1
        waits.append(time.monotonic() - start)
        resident.append(psutil.Process(replica.process.pid).memory_info().rss / 2**20)
        time.sleep(0.2)
    return waits, resident, failures


async def at_one_replica(session, expected, report, seconds, capacity):
    with Replica(HEAP_CAP | ({"Spartan__Queue__Capacity": capacity} if capacity else {})) as replica, ThreadPoolExecutor(1) as watcher:
        capacity = replica.limits()["queueCapacity"]
        report.section(f"{OVERLOAD * capacity} clients for {seconds} s at one replica with a queue of {capacity} and a heap of 1 GiB")
        async with traffic(session, replica.url, expected, OVERLOAD * capacity) as outcomes:
            waits, resident, failures = await asyncio.wrap_future(watcher.submit(watch, replica, seconds))
        report.outcomes(outcomes, required=[EQUAL, REFUSED])
        report.figure("health checks answered", f"{len(waits) - failures} of {len(waits)}", holds=failures == 0)
        report.figure("their median and longest time, ms", f"{1000 * statistics.median(waits):.0f}, {1000 * max(waits):.0f}")
        peaks = [max(resident[len(resident) * third // 3:len(resident) * (third + 1) // 3]) for third in range(3)]
        is_flat = seconds < SETTLED_SECONDS or peaks[2] <= MAX_GROWTH * max(peaks[:2])
        report.figure("peak resident memory in each third of the run, MiB", ", ".join(f"{peak:.0f}" for peak in peaks),
                      holds=is_flat and max(peaks) < MAX_RESIDENT_MB)
        report.idle([replica])


async def through_nginx(session, expected, report, seconds):
    capacity = 8
    with cluster(2, HEAP_CAP | {"Spartan__Queue__Capacity": capacity, "Spartan__Queue__Workers": 2}) as (nginx, replicas):
        clients = OVERLOAD * capacity * len(replicas)
        report.section(f"{clients} clients for {seconds} s through nginx, at two replicas with queues of {capacity}")
        async with traffic(session, nginx.url, expected, clients) as outcomes:
            await asyncio.sleep(seconds)
        report.outcomes(outcomes, required=[EQUAL, REFUSED])
        report.idle(replicas)
