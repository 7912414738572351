"""The inputs that the service and its peers both work on."""
import io
import itertools

import numpy as np

LAGS = np.exp(np.random.default_rng(1).uniform(np.log(1e-3), np.log(30), 1_000_000))
_nudges = itertools.count(1)


def unseen(length: float) -> float:
    """The same length to twelve digits, but one that no cache could know."""
    return length * (1 + 1e-15 * next(_nudges))


def survey(count: int) -> np.ndarray:
    """Rows of x, y and a noisy smooth value, scattered over a square of side 1000."""
    x, y, noise = np.random.default_rng(count).random((3, count))
    return np.column_stack([1000 * x, 1000 * y, np.sin(10 * x) + np.cos(8 * y) + noise - 0.5])


def as_csv(rows: np.ndarray) -> bytes:
    text = io.BytesIO()
    np.savetxt(text, rows, "%.17g", ",", header="x,y,value", comments="")
    return text.getvalue()


def whittle_field(side: int) -> dict[str, object]:
    model = {"type": "spartan", "variance": 1, "eta1": 2, "xi": unseen(10)}
    return {"model": model, "grid": {"nx": side, "ny": side}, "tolerance": 1e-6}


def exponential_cube(side: int) -> dict[str, object]:
    model = {"type": "exponential", "dimension": 3, "variance": 1, "range": unseen(10)}
    return {"model": model, "grid": {"nx": side, "ny": side, "nz": side}}


def kriging_path(side: int, neighbors: int | None = None) -> str:
    cell = 1000 / side
    return (f"kriging?type=exponential&variance=1&range={unseen(100)!r}&nugget=0.1&format=npy"
            f"&nx={side}&ny={side}&dx={cell}&x0={cell / 2}&y0={cell / 2}" + (f"&neighbors={neighbors}" if neighbors else ""))
