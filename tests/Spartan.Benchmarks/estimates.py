"""The service's estimates of cost beside the real times. A service with a short time limit gives its estimate as it refuses.

Build the solution in Release first.
"""
import re
import time

from timing import Service, running_service
from workloads import as_csv, survey

MODEL = "type=exponential&variance=1&range=100&nugget=0.1"
MAP = f"{MODEL}&format=raw&nx={{0}}&ny={{0}}&dx={{1}}"
# Each name has its path and the rows of its table.
CASES = {
    "Global kriging, 4,000 points to 150²": ("kriging?" + MAP.format(150, 6.6), 4000),
    "Kriging to 1000² from 32 neighbours": ("kriging?neighbors=32&" + MAP.format(1000, 1), 20_000),
    "Kriging to 300² from 128 neighbours": ("kriging?neighbors=128&" + MAP.format(300, 3.3), 20_000),
    "Kriging to 30² from 1,000 neighbours": ("kriging?neighbors=1000&" + MAP.format(30, 33), 20_000),
    "Kriging to 400² within a radius": ("kriging?maxDistance=35&" + MAP.format(400, 2.5), 20_000),
    "All the data, 100,000 points to 1000²": ("kriging?" + MAP.format(1000, 1), 100_000),
    "Cross-validation, 8,000 points": (f"cross-validation?{MODEL}", 8000),
    "Exponential fit, 300,000 points": ("fit?type=exponential", 300_000),
    "Spartan fit, 300,000 points": ("fit?type=spartan", 300_000),
    "Ranking, 1,000 points": ("fit", 1000),
    "Ranking, 30,000 points": ("fit", 30_000),
    "500 fields of 1024², short range": ("fields?realizations=500&" + MAP.format(1024, 30), 0),
    "500 fields of 1024², long range": ("fields?realizations=500&" + MAP.format(1024, 0.3), 0),
    "Waves on 6000²": ("fields?method=waves&" + MAP.format(6000, 1), 0),
    "20 conditional fields of 500², 1,000 points": ("fields?realizations=20&" + MAP.format(500, 2), 1000),
    "100 fields of 512² as JSON": (f"fields?{MODEL}&nx=512&ny=512&dx=30&realizations=100&format=json", 0),
}


def estimate(refuser: Service, path: str, body: bytes) -> float:
    try:
        refuser.call(path, body, "text/csv")
    except RuntimeError as refusal:
        if found := re.search(r"about ([\d.]+) s", str(refusal)):
            return float(found[1])
    raise RuntimeError(f"{path} was not refused for its estimate")


if __name__ == "__main__":
    print("| Work | Estimate, s | Real, s |\n|---|--:|--:|")
    with running_service("--Spartan:Queue:TimeLimitSeconds=0.6") as refuser, running_service() as service:
        for name, (path, rows) in CASES.items():
            body = as_csv(survey(rows)) if rows else b""
            estimated, started = estimate(refuser, path, body), time.perf_counter()
            service.call(path, body, "text/csv")
            print(f"| {name} | {estimated:.1f} | {time.perf_counter() - started:.1f} |", flush=True)
