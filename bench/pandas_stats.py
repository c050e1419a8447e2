"""Prints each instance's count, mean, deviation and Ppk from a results store, as an analyst would with pandas.

It takes every stored value as it is, and gives no bonus.
"""

import json
import sqlite3
import sys

import pandas as pd


def limits(snapshot: str) -> tuple[float, float]:
    requirement = json.loads(snapshot)["requirement"]
    if "zone" in requirement:
        return float("-inf"), float(requirement["zone"]["size"])
    dimension = requirement["dimension"]
    nominal, offsets = float(dimension["nominal"]), dimension["tolerance"]["deviations"]
    return nominal + float(offsets["lower"]), nominal + float(offsets["upper"])


def main(path: str) -> None:
    store = sqlite3.connect(path)
    subjects = pd.read_sql("SELECT id, instance_uuid, snapshot FROM subjects", store, index_col="id")
    values = pd.read_sql("SELECT subject, CAST(value AS REAL) AS value FROM measurements", store)
    table = values.groupby("subject")["value"].agg(["count", "mean", "std"]).join(subjects)
    table[["lower", "upper"]] = [limits(snapshot) for snapshot in table.pop("snapshot")]
    room = pd.concat([table["upper"] - table["mean"], table["mean"] - table["lower"]], axis=1).min(axis=1)
    print(table.assign(ppk=room / (3 * table["std"])).to_json(orient="records"))


if __name__ == "__main__":
    main(sys.argv[1])
