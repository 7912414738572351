"""Many clients at once, each of which judges every answer that it gets."""
import asyncio
import hashlib
import io
import random
from collections import Counter
from contextlib import asynccontextmanager

import aiohttp

from servers import PATIENCE

EQUAL, REFUSED = "200, equal to the answer alone", "503 with Retry-After"
UNREACHABLE, CUT = "503 from nginx for a lost replica", "cut, and noticed"


def new_session():
    return aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(limit=0, force_close=True), timeout=aiohttp.ClientTimeout(total=2 * PATIENCE))


async def send(session, url, request):
    """Returns once the headers have come."""
    if request.body is None:
        return await session.get(url + request.target)
    return await session.post(url + request.target, data=io.BytesIO(request.body), headers={"Content-Type": request.content_type})


async def read_digest(response):
    """The hash of the body, or None if HTTP shows that it was cut."""
    digest = hashlib.sha256()
    async with response:
        try:
            async for piece in response.content.iter_any():
                digest.update(piece)
        except aiohttp.ClientError:
            return None
    return digest.digest()


async def answers_alone(session, url, requests):
    digests = {}
    for request in requests:
        response = await send(session, url, request)
        if response.status != 200:
            raise RuntimeError(f"{request.target} gave {response.status}: {await response.text()}")
        digests[request] = await read_digest(response)
    return digests


async def judge(response, expected):
    if response.status == 503 and "Retry-After" in response.headers:
        async with response:
            return UNREACHABLE if b"No replica" in await response.read() else REFUSED
    digest = await read_digest(response)
    if response.status != 200:
        return f"status {response.status}"
    return CUT if digest is None else EQUAL if digest == expected else f"200, but different: {response.url.path}"


@asynccontextmanager
async def traffic(session, url, expected, clients):
    """Keeps the clients asking while the block runs. Yields the count of each outcome, which is final after the block."""
    outcomes, requests, running = Counter(), list(expected), True

    async def client(choices):
        await asyncio.sleep(choices.random())
        while running:
            request = choices.choice(requests)
            try:
                outcome = await judge(await send(session, url, request), expected[request])
            except (aiohttp.ClientError, asyncio.TimeoutError) as error:
                outcome = f"no answer: {error!r}"
            outcomes[outcome] += 1
            if outcome != EQUAL:
                # Retry-After's second, spread so that the clients do not return in step.
                await asyncio.sleep(1 + choices.random() / 2)

    tasks = [asyncio.create_task(client(random.Random(index))) for index in range(clients)]
    try:
        yield outcomes
    finally:
        running = False
        await asyncio.gather(*tasks)
