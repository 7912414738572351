"""Three replicas behind nginx. In the middle of a Dask ensemble and other traffic, one is killed and one is stopped."""
import asyncio
import io
import itertools
import threading
from collections import Counter, defaultdict

import numpy as np
from dask.callbacks import Callback
from spartan_client import Client

from servers import PATIENCE, cluster
from traffic import CUT, EQUAL, REFUSED, UNREACHABLE, answers_alone, judge, send, traffic
from workload import MODEL, Request, stream, target

GRID, SEED, REALIZATIONS, CHUNK = {"nx": 256, "ny": 256}, 7, 160, 4
# One that has a length, and one that is chunked.
STREAMS = [stream(32, "npy"), stream(8, "csv")]


async def hold_on_each(session, nginx, replicas, request):
    """Opens the stream through nginx until every replica is in the middle of one, and leaves them unread."""
    before = {replica: replica.metric("spartan_queue_running") for replica in replicas}
    held = {}
    while len(held) < len(replicas):
        response = await send(session, nginx.url, request)
        for replica in replicas:
            if replica not in held and replica.metric("spartan_queue_running") > before[replica]:
                held[replica] = response
                break
        else:
            response.close()
            await asyncio.sleep(0)
            for replica in held:
                replica.wait_for_queue(running=before[replica] + 1, waiting=0)
    return held


def ensemble_with_losses(url, killed, stopped, lost):
    finished = itertools.count(1)

    def after_task(*_):
        if next(finished) == REALIZATIONS // CHUNK // 4:
            killed.process.kill()
            stopped.process.terminate()
            lost.set()

    with Callback(posttask=after_task):
        return Client(url).lazy_ensemble(MODEL, GRID, realizations=REALIZATIONS, seed=SEED, chunk=CHUNK).compute(num_workers=6)


async def read_held(held, whole, lost):
    """Counts how each replica's streams end. They are read right after the loss, since nginx drops a reader that pauses for a minute."""
    await asyncio.to_thread(lost.wait, PATIENCE)
    fates = defaultdict(Counter)
    for request, responses in held.items():
        for replica, response in responses.items():
            fates[replica][await judge(response, whole[request])] += 1
    return fates


async def run(session, expected, report):
    report.section("One of three replicas killed and one stopped, under traffic through nginx")
    with cluster(3, {"Spartan__Queue__Workers": len(STREAMS) + 2, "Spartan__Queue__StallSeconds": 3600}) as (nginx, replicas):
        killed, stopped, survivor = replicas
        whole = await answers_alone(session, survivor.url, STREAMS)
        response = await send(session, survivor.url, Request(target("fields", **GRID, seed=SEED, realizations=REALIZATIONS)))
        from_one_replica = np.load(io.BytesIO(await response.read()))
        survivor.wait_until_idle()

        held = {request: await hold_on_each(session, nginx, replicas, request) for request in STREAMS}
        async with traffic(session, nginx.url, expected, clients=12) as outcomes:
            await asyncio.sleep(1)
            lost = threading.Event()
            ensemble, fates = await asyncio.gather(
                asyncio.to_thread(ensemble_with_losses, nginx.url, killed, stopped, lost), read_held(held, whole, lost))
        report.outcomes(outcomes, required=[EQUAL], allowed=[REFUSED, UNREACHABLE, CUT])
        is_equal = np.array_equal(ensemble, from_one_replica)
        report.figure(f"a Dask ensemble of {REALIZATIONS} fields equals one replica's", is_equal, holds=is_equal)

        for name, replica, due in (("killed", killed, CUT), ("stopped", stopped, EQUAL), ("surviving", survivor, EQUAL)):
            seen = fates[replica]
            report.figure(f"streams of the {name} replica", "; ".join(f"{count}: {outcome}" for outcome, count in seen.items()),
                          holds=seen.keys() == {due})
        status = stopped.process.wait(PATIENCE)
        report.figure("the stopped replica's exit status", status, holds=status == 0)
        report.idle([survivor])
