"""The fit with no model on 25 to 100 rows of real surveys, judged on their other rows, beside gstat's usual workflow.

Build the solution in Release first. Needs Debian's r-cran-gstat, r-cran-fields and r-cran-jsonlite.
"""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from timing import Service, running_service


def score(service: Service, known: np.ndarray, hidden: np.ndarray, gstat_rmse: float) -> list[float]:
    request = {"data": dict(zip(("x", "y", "value"), known.T.tolist())), "points": hidden[:, :2].tolist(), "fit": True}
    answer = json.loads(bytes(service.call("kriging", request)))
    errors = hidden[:, 2] - answer["estimate"]
    rmse, squared_z = np.sqrt(np.mean(errors ** 2)), errors ** 2 / answer["variance"]
    rmse_of_mean = np.sqrt(np.mean((hidden[:, 2] - known[:, 2].mean()) ** 2))
    return [rmse / gstat_rmse, rmse / rmse_of_mean, np.mean(squared_z < 1.96 ** 2), squared_z.mean()]


if __name__ == "__main__":
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), file.name], check=True, stdout=subprocess.DEVNULL)
        recorded = json.loads(Path(file.name).read_text())
    with running_service() as started:
        scores = []
        for split in recorded["splits"]:
            rows = np.array(recorded["sets"][split["name"]])
            scores.append(score(started, rows[split["rows"]], np.delete(rows, split["rows"], 0), split["rmse"]))
    over_gstat, over_mean, cover, mean_squared_z = np.transpose(scores)
    print(f"| Over {len(scores)} subsets | Result |\n|---|--:|")
    print(f"| RMSE over gstat's, geometric mean | {np.exp(np.log(over_gstat).mean()):.3f} |")
    print(f"| Worst RMSE over the plain mean's | {over_mean.max():.3f} |")
    print(f"| Cover of the 95% intervals | {cover.mean():.3f} |")
    print(f"| Share of the subsets with a mean z² over 2 | {np.mean(mean_squared_z > 2):.3f} |")
