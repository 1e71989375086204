"""summaries.py DIR: works out a result folder's ratio_by files again with pandas, as docs/results.md defines them.

It prints each number that differs, and then fails. The intervals are checked only to hold their means.
"""
from __future__ import annotations

import math
import sys
from pathlib import Path
from typing import Any

import pandas


def read_rows(folder: Path) -> pandas.DataFrame:
    """Returns the rows, those that have proved most first, with a column that is the same for one instance."""
    rows = pandas.read_csv(folder / "results.csv", float_precision="round_trip")
    rows["excess"] = rows["k"] - rows["lambda"]
    order = rows["order_hash"].where((rows["tied"] != "no") & (rows["status"] != "infeasible"), "")
    seed = rows["seed"].astype(str).where(rows["drawn"] != "none", "")
    identity = rows["instance_hash"] + rows["ties"] + order + seed
    rows["identity"] = identity.fillna(rows.index.to_series().astype(str))
    return rows.sort_values(["ilp_opt", "ilp_lower"], ascending=False, kind="stable")


def summarise(group: pandas.DataFrame) -> dict[str, Any]:
    rows = group.drop_duplicates("identity")
    counted = rows[~rows["status"].isin(["trivial", "infeasible"])]
    solved, unsolved = counted[counted["status"] == "optimal"], counted[counted["status"] != "optimal"]
    numbers = {
        "count": len(rows), "repeats": len(group) - len(rows), "solved": len(solved), "unsolved": len(unsolved),
        "trivial": (rows["status"] == "trivial").sum(), "infeasible": (rows["status"] == "infeasible").sum(),
        "ratio_mean": solved["ratio"].mean(), "ratio_median": solved["ratio"].median(),
        "ratio_p95": solved["ratio"].quantile(0.95), "ratio_max": solved["ratio"].max(),
        "unsolved_ratio_max": (unsolved["wgmv_cost"] / unsolved["ilp_lower"]).max(skipna=False),
    }
    for column in "ratio_lp", "ratio_dual", "integrality_gap":
        numbers[column + "_mean"], numbers[column + "_max"] = counted[column].mean(), counted[column].max()
    for column in "bound_beta", "bound_best":
        numbers[column] = counted[counted["wgmv_cost"].notna()][column].max(skipna=False)
    return numbers


def main() -> int:
    folder = Path(sys.argv[1])
    rows, checked, faults = read_rows(folder), 0, 0
    for path in sorted(folder.glob("ratio_by_*.csv")):
        key = path.stem.removeprefix("ratio_by_")
        for line in pandas.read_csv(path).to_dict("records"):
            group = rows if line["dataset"] == "all" else rows[rows["dataset"] == line["dataset"]]
            if key != "dataset":
                group = group[group[key].isna() if pandas.isna(line[key]) else group[key] == line[key]]
            wrong = [f"{column} is {line[column]}, and not {value}" for column, value in summarise(group).items()
                     if not (math.isclose(line[column], value, rel_tol=1e-11)
                             or math.isnan(line[column]) and math.isnan(value))]
            if line["ratio_mean_low"] > line["ratio_mean"] or line["ratio_mean"] > line["ratio_mean_high"]:
                wrong.append("the interval does not hold the mean")
            for fault in wrong:
                print(f"{path.name}: {line['dataset']}, {key} = {line[key]}: {fault}")
            checked, faults = checked + 1, faults + len(wrong)
    print(f"{checked} summaries of {len(rows)} rows have {faults} faults")
    return int(faults > 0 or checked == 0)


if __name__ == "__main__":
    sys.exit(main())
