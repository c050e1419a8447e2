#!/usr/bin/env python3
"""Runs two hextag binaries on the corpus, and reports where their JSON differs.

Usage: HEXTAG_CORPUS=DIR release/compare.py OLD_BINARY NEW_BINARY [--only TEXT] [--verbose]

Added fields and changed wording are only counted. Anything else is a difference: an exit status, a
missing field, another value, or a list of another length. The script then exits with 1.
docs/testing.md lists the commands that are run.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
MODEL_SUFFIXES = {".qif", ".stp", ".step"}
TABLE_SUFFIXES = {".csv", ".xlsx", ".dfq"}
UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
# The fields that hold sentences for people. A list under one of these names holds sentences too.
WORDING_FIELDS = {
    "advice", "caution", "cautions", "device_reason", "doubts", "error", "hint", "message",
    "method_reason", "motion", "notes", "reason", "reasons", "rule", "sample_reason",  "settled", "warnings",
}  # fmt: skip
# A characteristic's type and the line of a plan are called `rule` too, but are not sentences there.
STATISTICS_RULE = re.compile(r"^stats\b.*\.rule$")


@dataclass
class Scenario:
    """Commands that run in order in one empty folder."""

    name: str
    commands: list[list[str]]


@dataclass
class Output:
    status: int
    json: object


@dataclass
class Tally:
    commands: int = 0
    differences: list[str] = field(default_factory=list)
    added_fields: Counter[str] = field(default_factory=Counter)
    reworded_fields: Counter[str] = field(default_factory=Counter)
    rewordings: set[tuple[str, str]] = field(default_factory=set)


def files_under(folder: Path, suffixes: set[str]) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in suffixes)


def has_results(model: Path) -> bool:
    return bool(re.search(rb"<Measurements?Results[ >]", model.read_bytes()))


def model_scenario(model: Path, schemas: Path) -> list[list[str]]:
    ledger = f"{model.stem}.hextag.json"
    plan = ["plan", ledger, "--on", "2026-01-01", "--lot-size", "50"]
    equipment = ["--resources", str(EXAMPLES / "equipment.csv")]
    commands = [
        ["tag", str(model)],
        ["boc", ledger],
        ["boc", f"{model.stem}.tagged.qif"],
        ["check", str(model), "--schema", str(schemas)],
        plan,
        [*plan, *equipment, "--rules", str(EXAMPLES / "rules.qif"), "--propose"],
    ]
    if has_results(model):
        commands += results_commands(ledger, model)
    return commands


def results_commands(ledger: str, *files: Path) -> list[list[str]]:
    additions = [["results", "add", ledger, str(file)] for file in files]
    return [*additions, ["results", "list", ledger], ["stats", ledger]]


def scenarios(corpus: Path) -> Iterator[Scenario]:
    models = files_under(corpus / "qif", MODEL_SUFFIXES) + files_under(corpus / "step", MODEL_SUFFIXES)
    for model in models:
        yield Scenario(str(model.relative_to(corpus)), model_scenario(model, corpus / "schema"))

    # Neighbors in a folder are revisions of one part, other exports of it, or other parts.
    for old, new in pairwise(models):
        if old.parent == new.parent:
            yield Scenario(f"{old.name} to {new.name}", [["diff", str(old), str(new)]])

    tag_flange = ["tag", str(EXAMPLES / "flange.qif")]
    ledger = "flange.hextag.json"
    for table in files_under(corpus / "tables", TABLE_SUFFIXES):
        yield Scenario(str(table.relative_to(corpus)), [tag_flange, *results_commands(ledger, table)])
    measured = results_commands(ledger, EXAMPLES / "flange-results.qif", EXAMPLES / "flange-production.csv")
    revised = [["revise", ledger, str(EXAMPLES / "flange-b.stp")], *results_commands(ledger)]
    yield Scenario("the example flange", [tag_flange, *measured, *revised])


def run_scenario(binary: Path, scenario: Scenario, folder: Path, cache: Path) -> list[Output]:
    """UUIDs that hextag made up are numbered in order of appearance, so that two runs agree."""
    folder.mkdir()
    environment = {**os.environ, "HEXTAG_CACHE": str(cache), "HEXTAG_USER": "compare"}
    numbers: dict[str, str] = {}

    def renumber(match: re.Match[str]) -> str:
        return numbers.setdefault(match.group().lower(), f"uuid-{len(numbers)}")

    outputs = []
    for command in scenario.commands:
        arguments = [str(binary), *command, "--format", "json"]
        run = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, check=False)
        text = UUID.sub(renumber, run.stdout.decode())
        outputs.append(Output(run.returncode, json.loads(text) if text else {}))
    shutil.rmtree(folder)
    return outputs


def compare_json(old: object, new: object, path: str, where: str, tally: Tally) -> None:
    """`path` names the command and the fields that lead here, without list indexes."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in new.keys() - old.keys():
            tally.added_fields[f"{path}.{name}"] += 1
        for name, value in old.items():
            if name in new:
                compare_json(value, new[name], f"{path}.{name}", where, tally)
            else:
                tally.differences.append(f"{where}: {path}.{name} is missing")
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            tally.differences.append(f"{where}: {path} had {len(old)} entries, and has {len(new)}")
            return
        for old_entry, new_entry in zip(old, new):
            compare_json(old_entry, new_entry, path, where, tally)
    elif old != new:
        is_wording = path.rsplit(".", 1)[-1] in WORDING_FIELDS and not STATISTICS_RULE.match(path)
        if is_wording and isinstance(old, str) and isinstance(new, str):
            tally.reworded_fields[path] += 1
            tally.rewordings.add((old, new))
        else:
            tally.differences.append(f"{where}: {path} was {old!r:.200}, and is {new!r:.200}")


def compare_outputs(scenario: Scenario, old: list[Output], new: list[Output], tally: Tally) -> None:
    for command, old_output, new_output in zip(scenario.commands, old, new):
        name = " ".join(command[:2]) if command[0] == "results" else command[0]
        tally.commands += 1
        if old_output.status != new_output.status:
            statuses = f"exited with {old_output.status}, and exits with {new_output.status}"
            tally.differences.append(f"{scenario.name}: {name} {statuses}")
        else:
            compare_json(old_output.json, new_output.json, name, scenario.name, tally)


def print_report(tally: Tally, is_verbose: bool) -> None:
    for title, counts in ("Added", tally.added_fields), ("Reworded", tally.reworded_fields):
        print(f"{title} fields:")
        for path, count in sorted(counts.items()):
            print(f"  {count:7} {path}")
    if is_verbose:
        print("Rewordings:")
        for old, new in sorted(tally.rewordings):
            print(f"  - {old}\n  + {new}")
    print("Differences:")
    for difference in tally.differences:
        print(f"  {difference}")
    print(f"{tally.commands} commands, {len(tally.differences)} differences")


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare two hextag binaries on the corpus.")
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--only", default="", help="run only the scenarios whose names have this text")
    parser.add_argument("--verbose", action="store_true", help="show each changed wording")
    arguments = parser.parse_args()
    corpus = Path(os.environ["HEXTAG_CORPUS"]).resolve()
    selected = [scenario for scenario in scenarios(corpus) if arguments.only in scenario.name]
    if not selected:
        parser.error(f"no scenario in {corpus} matches")

    tally = Tally()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        for scenario in selected:
            # Both folders are equally deep, so that a ledger's path to its model is the same.
            old, new = (
                pool.submit(
                    run_scenario, binary.resolve(), scenario, Path(scratch, side), Path(scratch, f"{side}-cache")
                )
                for side, binary in (("old", arguments.old), ("new", arguments.new))
            )
            compare_outputs(scenario, old.result(), new.result(), tally)
    print_report(tally, arguments.verbose)
    return 1 if tally.differences else 0


if __name__ == "__main__":
    sys.exit(main())
