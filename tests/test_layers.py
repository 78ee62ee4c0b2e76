"""Imports run one way, in the order that docs/architecture.md gives."""

import ast
import graphlib
import re
from pathlib import Path

import seqkit

PACKAGE = Path(seqkit.__file__).parent
PAGE = Path(__file__).resolve().parents[1] / "docs" / "architecture.md"

# A search hit works out its E-value on first use, which may take a simulation on an `Aligner`.
UPWARD = {("_batch.significance", "stats")}


def imported_by(path):
    """The modules of seqkit that a file imports when it runs, named without `seqkit.`."""
    pending = [ast.parse(path.read_text("utf-8"))]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test):
            continue
        pending.extend(ast.iter_child_nodes(node))
        if not isinstance(node, ast.ImportFrom):
            continue
        start = path.relative_to(PACKAGE.parent).parts[: -node.level] if node.level else ()
        module = ".".join(filter(None, [*start, node.module]))
        for alias in node.names if module.split(".")[0] == "seqkit" else ():
            name = f"{module}.{alias.name}".removeprefix("seqkit.")
            if name in FILES:
                yield name
            elif module == "seqkit":
                yield next(at for at, names in seqkit._NAMES_BY_MODULE.items() if name in names)
            else:
                yield module.removeprefix("seqkit.")


FILES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in [*PACKAGE.rglob("*.py"), PACKAGE / "_core.pyi"]
    if not (path.parent == PACKAGE and path.name.startswith("__"))
}
IMPORTS = {name: set(imported_by(path)) for name, path in FILES.items() if name != "_core"}


def top(module):
    return module.split(".")[0]


def test_no_module_imports_from_a_later_layer():
    section = PAGE.read_text("utf-8").split("## Python\n")[1].split("\n## ")[0]
    cells = re.findall(r"(?m)^\| (`.*?) \|", section)
    layer = {name: at for at, cell in enumerate(cells) for name in re.findall(r"`(\w+)", cell)}
    assert set(layer) == set(map(top, FILES))
    edges = {(module, top(other)) for module, others in IMPORTS.items() for other in others}
    assert {(a, b) for a, b in edges if layer[top(a)] < layer[b]} == UPWARD


def test_there_is_no_other_cycle():
    graph = {
        module: {other for other in others if (module, top(other)) not in UPWARD}
        for module, others in IMPORTS.items()
    }
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(FILES)
