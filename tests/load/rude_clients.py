"""Clients that leave, stall or trickle, directly and through nginx. None may keep its place in the queue."""
import http.client
import select
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

from servers import PATIENCE, cluster, wait_until
from workload import stream, target

WORKERS, CAPACITY = 2, 4
QUEUE = {"Spartan__Queue__Workers": WORKERS, "Spartan__Queue__Capacity": CAPACITY}
# So many realisations are gigabytes, which no buffer holds. Many more would pass the time limit, and the service would refuse them.
ENDLESS = 1000


def connect(url):
    return http.client.HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE)


def start_download(url, format="npy"):
    connection = connect(url)
    connection.request("GET", stream(ENDLESS, format).target)
    return closing(connection)


def start_upload(url):
    connection = connect(url)
    connection.request("POST", target("covariance"), bytes(8), {"Content-Type": "application/octet-stream", "Content-Length": 8 << 20})
    return closing(connection)


def is_cut(response):
    try:
        while response.read(1 << 20):
            pass
        # Read in pieces, a short body raises nothing, but leaves some of its length.
        return bool(response.length)
    except (http.client.IncompleteRead, ConnectionError):
        return True


def leave(url, replica):
    with start_download(url), start_upload(url):
        replica.wait_for_queue(running=WORKERS, waiting=0)
        with ExitStack() as waiting:
            for start in (start_download, start_upload) * (CAPACITY // 2):
                waiting.enter_context(start(url))
            replica.wait_for_queue(running=WORKERS, waiting=CAPACITY)
        replica.wait_for_queue(running=WORKERS, waiting=0)
    replica.wait_until_idle()


def stall(url, replica):
    """Whether both readers see that their streams were cut: one that has a length, and one that is chunked."""
    with start_download(url, "npy") as sized, start_download(url, "csv") as chunked:
        responses = [sized.getresponse(), chunked.getresponse()]
        replica.wait_until_idle()
        return all(response.status == 200 and is_cut(response) for response in responses)


def trickle(urls, replica):
    """Sends a byte at a time on each connection, so never stalls, until the service has ended them all."""
    with ExitStack() as stack:
        sockets = [stack.enter_context(start_upload(url)).sock for url in urls]
        replica.wait_for_queue(running=len(urls), waiting=0)

        def all_ended():
            ended, _, _ = select.select(sockets, [], [], 0)
            for still_open in set(sockets) - set(ended):
                still_open.send(b"\0")
            return len(ended) == len(sockets)

        wait_until(all_ended, "trickled uploads to be dropped")
        replica.wait_until_idle()


def run(report):
    report.section("Rude clients, directly and through nginx")
    # Stalls are tolerated here, so that only the leaving can free a place.
    with cluster(1, QUEUE | {"Spartan__Queue__StallSeconds": 3600}) as (nginx, [replica]):
        for url in (replica.url, nginx.url):
            leave(url, replica)
        report.figure("leaving while waiting, uploading or downloading", "every place freed")
    with cluster(1, QUEUE | {"Spartan__Queue__StallSeconds": 4}) as (nginx, [replica]):
        trickle([replica.url, nginx.url], replica)
        report.figure("trickling an upload", "dropped, every place freed")
        noticed = [stall(url, replica) for url in (replica.url, nginx.url)]
        report.figure("stalling a download", "dropped, every place freed")
        report.figure("the stalled readers see that their streams were cut", all(noticed), holds=all(noticed))
