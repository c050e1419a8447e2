"""Prints the licenses of the third-party works in the binary. Usage: licences.py TARGET"""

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


def rust_crates(target: str) -> Iterator[Work]:
    """The crates that are linked into the binary, without build and test dependencies."""
    command = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target]
    metadata = json.loads(subprocess.check_output(command, cwd=ROOT))
    packages: dict[str, Any] = {package["id"]: package for package in metadata["packages"]}
    dependencies = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    pending = [key for key in metadata["workspace_members"] if packages[key]["name"] == "hextag"]
    seen = set(pending)
    while pending:
        package = packages[pending.pop()]
        for dependency in dependencies[package["id"]]:
            is_linked = any(use["kind"] is None for use in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in seen:
                seen.add(dependency["pkg"])
                pending.append(dependency["pkg"])
        if package["source"]:
            licence, origin = package["license"] or "", package["repository"] or ""
            folder = Path(package["manifest_path"]).parent
            yield Work(package["name"], package["version"], licence, origin, folder)


def npm_packages() -> Iterator[Work]:
    """The packages that are bundled into the pages: all runtime dependencies except esbuild."""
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
    """Looks at any depth, because a font or a data table can have its own license."""
    paths = (path.relative_to(work.folder) for path in work.folder.rglob("*") if path.is_file())
    return sorted(
        path
        for path in paths
        if LICENCE_NAME.match(path.name) and path.suffix != ".rs" and not NOT_BUILT & {*path.parts}
    )


def offers_apache(licence: str) -> bool:
    return "Apache-2.0" in re.split(r" OR |\s*/\s*", licence) and " AND " not in licence


def notices(works: list[Work]) -> Iterator[str]:
    """A license text that several works share is printed only once."""
    yield HEADING
    first_source_of_text: dict[str, str] = {}
    for work in works:
        yield f"{RULE}\n{work.name} {work.version} ({work.licence})\n{work.origin}".rstrip() + "\n"
        files = licence_files(work)
        if all(len(path.parts) > 1 for path in files):
            if not offers_apache(work.licence):
                sys.exit(f"error: {work.name} {work.version} ({work.licence}) has no licence file")
            yield "It is used under the Apache License 2.0, which is in LICENSE-APACHE.\n"
        for path in files:
            text = (work.folder / path).read_text(encoding="utf-8", errors="replace")
            source = f"{path.as_posix()} of {work.name} {work.version}"
            first_source = first_source_of_text.setdefault(" ".join(text.split()), source)
            if first_source == source:
                yield f"--- {path.as_posix()}\n\n{text.strip()}\n"
            else:
                yield f"--- {path.as_posix()} is the same as {first_source}, above.\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    all_works = [*rust_crates(sys.argv[1]), *npm_packages()]
    all_works.sort(key=lambda work: (work.name, work.version))
    sys.stdout.buffer.write("\n".join(notices(all_works)).encode())
