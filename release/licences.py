"""Prints the licences of all that the binary holds of other people's: licences.py TARGET."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WEB = ROOT / "crates/viewer/web"
LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
NOT_BUILT = {"tests", "benches", "examples", "node_modules"}
RULE = "=" * 78
HEADING = """\
hextag holds the works below. Each is unchanged, and its source is published
under the name and version given. The crate dejavu holds the DejaVu fonts, and
libsqlite3-sys holds SQLite, which is in the public domain. Rust's standard
library is used under the Apache License 2.0, which is in LICENSE-APACHE.
"""


@dataclass(frozen=True)
class Work:
    name: str
    version: str
    licence: str
    origin: str
    folder: Path


def crates(target: str) -> Iterator[Work]:
    """Those that the binary depends on, without the ones for building and testing."""
    command = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target]
    metadata = json.loads(subprocess.check_output(command, cwd=ROOT))
    packages: dict[str, Any] = {package["id"]: package for package in metadata["packages"]}
    needs = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    pending = [key for key in metadata["workspace_members"] if packages[key]["name"] == "hextag"]
    seen = set(pending)
    while pending:
        package = packages[pending.pop()]
        for need in needs[package["id"]]:
            if need["pkg"] not in seen and any(use["kind"] is None for use in need["dep_kinds"]):
                seen.add(need["pkg"])
                pending.append(need["pkg"])
        if package["source"]:
            licence, origin = package["license"] or "", package["repository"] or ""
            folder = Path(package["manifest_path"]).parent
            yield Work(package["name"], package["version"], licence, origin, folder)


def scripts() -> Iterator[Work]:
    """What is bundled into the pages. The bundler itself is not."""
    lock = json.loads((WEB / "package-lock.json").read_bytes())
    for path, package in lock["packages"].items():
        name = path.rpartition("node_modules/")[2]
        if not path or package.get("dev") or name == "esbuild" or name.startswith("@esbuild/"):
            continue
        manifest = WEB / path / "package.json"
        installed = json.loads(manifest.read_bytes()) if manifest.exists() else {}
        if installed.get("version") != package["version"]:
            sys.exit(f"error: {name} {package['version']} is not installed: run `npm ci` in {WEB}")
        origin = installed.get("homepage", "")
        yield Work(name, package["version"], installed["license"], origin, WEB / path)


def licence_files(work: Work) -> list[Path]:
    """At any depth, since a font or a table of data has its own."""
    found = (path.relative_to(work.folder) for path in work.folder.rglob("*") if path.is_file())
    return sorted(
        path
        for path in found
        if LICENCE_NAME.match(path.name) and path.suffix != ".rs" and not NOT_BUILT & {*path.parts}
    )


def offers_apache(licence: str) -> bool:
    return "Apache-2.0" in re.split(r" OR |\s*/\s*", licence) and " AND " not in licence


def notices(works: list[Work]) -> Iterator[str]:
    """A text that many have word for word is given once."""
    yield HEADING
    first_with: dict[str, str] = {}
    for work in works:
        yield f"{RULE}\n{work.name} {work.version} ({work.licence})\n{work.origin}".rstrip() + "\n"
        files = licence_files(work)
        if all(len(path.parts) > 1 for path in files):
            if not offers_apache(work.licence):
                sys.exit(f"error: {work.name} {work.version} ({work.licence}) has no licence file")
            yield "It is used under the Apache License 2.0, which is in LICENSE-APACHE.\n"
        for path in files:
            text = (work.folder / path).read_text(encoding="utf-8", errors="replace")
            here = f"{path.as_posix()} of {work.name} {work.version}"
            first = first_with.setdefault(" ".join(text.split()), here)
            if first == here:
                yield f"--- {path.as_posix()}\n\n{text.strip()}\n"
            else:
                yield f"--- {path.as_posix()} is the same as {first}, above.\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    found = sorted([*crates(sys.argv[1]), *scripts()], key=lambda work: (work.name, work.version))
    sys.stdout.buffer.write("\n".join(notices(found)).encode())
