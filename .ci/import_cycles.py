#!/usr/bin/env python3
"""Lists the sibling modules that import each other, and exits with 1 if there are any.

A module stands for its file and everything below it. Importing from a parent is no cycle.

Usage: import_cycles.py [CRATE_FOLDER ...]
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ModulePath = tuple[str, ...]
Graph = dict[ModulePath, dict[ModulePath, str]]

COMMENTS_AND_STRINGS = re.compile(r'//[^\n]*|r(#*)".*?"\1|\'\\?"\'|"(?:\\.|[^"\\])*"', re.DOTALL)
INLINE_TESTS = re.compile(r"#\[cfg\(test\)\]\s*mod \w+ \{.*", re.DOTALL)
USE_DECLARATION = re.compile(r"\buse\s+([^;]+);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def expand_use(tree: str) -> Iterator[ModulePath]:
    """Turns `a::{b, c::d}` into `a::b` and `a::c::d`."""
    prefixes: list[ModulePath] = [()]
    current: ModulePath = ()
    for token in re.findall(r"\bas\s+\w+|\w+|[{},]", tree + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + current)
            current = ()
        elif token in ",}":
            if current:
                yield tuple(name for name in prefixes[-1] + current if name != "self")
            current = ()
            if token == "}":
                prefixes.pop()
        elif not re.match(r"as\s", token):
            current += (token,)


class Crate:
    def __init__(self, folder: Path) -> None:
        # `imports` also has the paths that are written out where they are used.
        self.uses: dict[ModulePath, list[ModulePath]] = {}
        self.imports: dict[ModulePath, list[ModulePath]] = {}
        for file in sorted((folder / "src").rglob("*.rs")):
            module = file.relative_to(folder / "src").with_suffix("").parts
            if module[-1] in ("lib", "mod", "main"):
                module = module[:-1]
            if "tests" in module:
                continue
            code = INLINE_TESTS.sub("", COMMENTS_AND_STRINGS.sub("", file.read_text("utf-8")))
            uses = [path for tree in USE_DECLARATION.findall(code) for path in expand_use(tree)]
            inline_paths = INLINE_PATH.findall(USE_DECLARATION.sub("", code))
            self.uses[module] = uses
            self.imports[module] = uses + [tuple(path.split("::")) for path in inline_paths]

    def resolve(self, module: ModulePath, path: ModulePath) -> ModulePath | None:
        """The module that defines `path`, following re-exports. `None` for another crate's."""
        if path[0] not in ("crate", "super") and (*module, path[0]) not in self.imports:
            return None
        for name in path:
            if name == "crate":
                module = ()
            elif name == "super":
                module = module[:-1]
            elif (*module, name) in self.imports:
                module = (*module, name)
            else:
                for imported in self.uses.get(module, []):
                    if imported[-1] == name and imported != path:
                        return self.resolve(module, imported)
                break
        return module

    def sibling_graph(self) -> Graph:
        """For each module, the siblings that it imports from, each with an example."""
        graph: Graph = defaultdict(dict)
        for module, paths in self.imports.items():
            for path in paths:
                target = self.resolve(module, path) or ()
                for depth, (source_name, target_name) in enumerate(zip(module, target)):
                    if source_name != target_name:
                        example = f"{'/'.join(module)} uses {'::'.join(path)}"
                        graph[module[: depth + 1]].setdefault(target[: depth + 1], example)
                        break
        return graph


def reachable_from(graph: Graph, start: ModulePath) -> set[ModulePath]:
    reached: set[ModulePath] = set()
    pending = [start]
    while pending:
        for neighbor in graph.get(pending.pop(), {}):
            if neighbor not in reached:
                reached.add(neighbor)
                pending.append(neighbor)
    return reached


def main() -> int:
    crates = Path(__file__).parent.parent / "crates"
    folders = [Path(argument) for argument in sys.argv[1:]] or sorted(crates.iterdir())
    cyclic_imports = 0
    for folder in folders:
        graph = Crate(folder).sibling_graph()
        for module, neighbors in sorted(graph.items()):
            for neighbor, example in neighbors.items():
                if module in reachable_from(graph, neighbor):
                    print(f"{folder.name}: {'/'.join(module)} -> {'/'.join(neighbor)} ({example})")
                    cyclic_imports += 1
    print(f"{cyclic_imports} imports are part of a cycle between sibling modules")
    return 1 if cyclic_imports else 0


if __name__ == "__main__":
    sys.exit(main())
