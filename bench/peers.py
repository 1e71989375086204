"""Times `experiments solve`, with its certificate, against HiGHS and CBC on the exported model.

Without --data it runs both kinds of instance: small networks with all pairs as links, and large sparse ones.
Each solver gets one thread and a gap of 0. For the peers only the solver's own time counts;
for us, the whole process. Only the faster peer matters, so CBC is stopped once it has lost.
"""
import argparse
import csv
import io
import math
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"
os.environ["GOMAXPROCS"] = "1"

import numpy as np  # noqa: E402
from scipy import optimize, sparse  # noqa: E402

GENERATED = [["geometric:n=%d" % n, "--k", "+4", "--seed", str(seed)] for n in (16, 18) for seed in (1, 2, 3)]
GENERATED += [["geometric:n=%d" % n, "--k", "+2", "--links", "nearest:8", "--seed", str(seed)] for n in (300, 600) for seed in (1, 2)]


def cases(data: str, k: str) -> list[tuple[Path, list[str]]]:
    """Returns each instance's folder and arguments."""
    path = Path(data)
    if not data:
        return [(Path(), args) for args in GENERATED]
    if path.is_dir():
        return [(Path(), [str(file), "--k", k]) for file in sorted(path.iterdir()) if file.is_file()]
    with open(path, encoding="utf-8", newline="") as file:
        return [(path.resolve().parent.parent, shlex.split(row["args"])) for row in csv.DictReader(file)]


def timed(command: list[str], folder: Path, runs: int) -> tuple[float, str]:
    """Returns the median wall-clock time of a command, and its output."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times), done.stdout


def highs(model: Path, limit: float) -> tuple[float, float | None]:
    """Returns the seconds taken, and the optimum if it was reached."""
    costs: list[float] = []
    rows: list[int] = []
    columns: list[int] = []
    for column, row, value in re.findall(r"^ x(\d+) (\w+) (\S+)$", model.read_text(), re.M):
        if row == "value":
            costs.append(float(value))
        else:
            rows.append(int(row.removeprefix("cut")) - 1)
            columns.append(int(column) - 1)
    matrix = sparse.csc_matrix((np.ones(len(rows)), (rows, columns)), shape=(max(rows) + 1, len(costs)))
    start = time.perf_counter()
    result = optimize.milp(costs, constraints=optimize.LinearConstraint(matrix, lb=1), integrality=1,
                           bounds=optimize.Bounds(0, 1), options={"mip_rel_gap": 0, "time_limit": limit})
    return time.perf_counter() - start, result.fun if result.status == 0 else None


def cbc(model: Path, limit: float) -> tuple[float, float | None]:
    """Returns the seconds taken after reading the model, and the optimum if it was reached."""
    command = ["cbc", str(model), "-ratioGap", "0", "-allowableGap", "0", "-seconds", str(limit), "-solve"]
    try:
        log = subprocess.run(command, capture_output=True, text=True, check=True, timeout=limit + 5).stdout
    except subprocess.TimeoutExpired:
        return limit, None
    seconds = re.search(r"^Time \(Wallclock seconds\):\s+(\S+)", log, re.M)
    value = re.search(r"^Objective value:\s+(\S+)", log, re.M)
    if "Optimal solution found" not in log or not seconds or not value:
        return limit, None
    return max(float(seconds[1]), 0.005), float(value[1])


def compare(binary: str, folder: Path, args: list[str], limit: float, scratch: Path) -> float | None:
    """Prints one line of the table, and returns the speed-up if we proved the optimum."""
    model, proof = scratch / "model.mps", scratch / "proof.json"
    name = " ".join([Path(args[0]).stem, *args[1:]])
    export = subprocess.run([binary, "export", *args, "--out", str(model)], cwd=folder, capture_output=True, text=True)
    if export.returncode:
        print(f"passing over {name}: {export.stderr.splitlines()[-1]}", file=sys.stderr)
        return None
    ours, output = timed([binary, "solve", *args, "--format", "csv", "--certificate", str(proof)], folder, 5)
    verify, _ = timed([binary, "verify", str(proof)], folder, 5)
    row = next(csv.DictReader(io.StringIO(output)))
    first = highs(model, limit)
    peers = [first, cbc(model, min(limit, first[0] + 1))]
    for _, value in peers:
        if value is not None and row["ilp_opt"] and not math.isclose(value, float(row["ilp_opt"]), rel_tol=1e-6):
            sys.exit(f"{name}: a peer's optimum is {value}, and ours is {row['ilp_opt']}")
    speedup = min(seconds for seconds, _ in peers) / ours
    cells = " | ".join(f"{'>' if value is None else ''}{seconds:.2f}" for seconds, value in peers)
    at_least = ">" if all(value is None for _, value in peers) else ""
    verdict = f"{at_least}{speedup:.0f}×" if row["ilp_opt"] else "not proved"
    print(f"| {name} | {row['ilp_opt']} | {ours:.3f} | {verify:.3f} | {cells} | {verdict} |", flush=True)
    return speedup if row["ilp_opt"] else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--data", default="", help="a folder of networks, or a CSV file whose column args holds "
                        "arguments of solve, with paths from the folder above its own")
    parser.add_argument("--k", default="+4", help="k for a folder of networks")
    parser.add_argument("--limit", type=float, default=300, help="seconds for each peer")
    options = parser.parse_args()
    print("| Instance | Optimum | Solve (s) | Verify (s) | HiGHS (s) | CBC (s) | Speed-up |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        found = [compare(os.path.abspath(options.binary), folder, args, options.limit, Path(scratch))
                 for folder, args in cases(options.data, options.k)]
    speedups = [s for s in found if s is not None]
    if not speedups:
        sys.exit("no instance could be compared")
    mean = statistics.geometric_mean(speedups)
    print(f"\nGeometric mean {mean:.1f}×, least {min(speedups):.1f}×, over {len(speedups)} of {len(found)} instances.")


if __name__ == "__main__":
    main()
