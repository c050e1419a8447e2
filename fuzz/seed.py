"""Writes a target's first inputs and its dictionary: `seed.py TARGET FOLDER`."""

import hashlib
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SUFFIXES = {
    "xml": [".qif"],
    "step": [".stp"],
    "table": [".csv", ".dfq", ".xlsx"],
    "pdf": [".pdf"],
    "picture": [".jpg", ".png"],
    "dxf": [".dxf"],
}
SOURCES = {
    "xml": ["xml/src", "qif/src"],
    "step": ["step/src"],
    "designator": ["mbc/src"],
    "requirement": ["callout/src", "model/src/modifier.rs", "model/src/unit.rs"],
    "table": ["ingest/src", "qdas/src", "reqif/src", "table/src"],
    "pdf": ["pdf/src"],
    "picture": [],
    "dxf": ["dxf/src"],
}
TESTS = {
    "xml": ["xml/tests"],
    "step": [],
    "designator": ["mbc/tests"],
    "requirement": ["callout/tests/callouts.rs"],
    "table": ["qdas/tests", "reqif/tests", "table/tests"],
    "pdf": ["pdf/tests/pdf"],
    "picture": [],
    "dxf": [],
}
LARGEST = 120_000
LONGEST_WORD = 63  # libFuzzer's limit
LITERAL = re.compile(r"""//[^\n]*|'\\?.'|r#"(.*?)"#|"((?:[^"\\]|\\.)*)\"""", re.DOTALL)
ESCAPE = re.compile(r"\\(?:u\{(\w+)\}|\n\s*|(.))")


def unescaped(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    return {"n": "\n", "r": "\r", "t": "\t", None: ""}.get(escape[2], escape[2])


def literals(places: list[str]) -> Iterator[bytes]:
    """The strings in the Rust files at these places under `crates`."""
    for place in (ROOT / "crates" / place for place in places):
        for file in [place] if place.is_file() else sorted(place.rglob("*.rs")):
            for raw, plain in LITERAL.findall(file.read_text(encoding="utf-8")):
                if text := raw or ESCAPE.sub(unescaped, plain):
                    yield text.encode()


def files(suffixes: list[str]) -> Iterator[bytes]:
    fixtures = ROOT / "crates/pdf/tests/fixtures"
    for folder in filter(None, [ROOT / "examples", fixtures, os.environ.get("HEXTAG_CORPUS")]):
        for file in sorted(Path(folder).rglob("*")):
            if file.suffix.lower() in suffixes and file.stat().st_size <= LARGEST:
                yield file.read_bytes()
                if zipfile.is_zipfile(file):
                    yield unpacked(file)


def unpacked(file: Path) -> bytes:
    """In the form that `src/bin/table.rs` packs again."""
    with zipfile.ZipFile(file) as archive:
        return b"".join(f"\f{name}\n".encode() + archive.read(name) for name in archive.namelist())


def main(target: str, folder: Path) -> None:
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    own = [file.read_bytes() for file in ROOT.glob(f"fuzz/seeds/{target}/*")]
    for seed in [*own, *files(SUFFIXES.get(target, [])), *literals(TESTS[target])]:
        if target == "table" and seed.startswith(b"K0"):
            # The tests write Q-DAS's separators as printable characters.
            seed = seed.replace(b"|", b"\x0f").replace(b"~", b"\x14")
        (folder / "inputs" / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    known = {word for word in literals(SOURCES[target]) if word.count(b" ") < 4}
    entries = [
        '"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n'
        for word in sorted(known)
        if len(word) <= LONGEST_WORD
    ]
    written = (ROOT / "fuzz/dictionaries" / f"{target}.dict").read_bytes()
    (folder / "dictionary").write_bytes(written + "".join(entries).encode())


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
