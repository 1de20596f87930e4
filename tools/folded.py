"""Find the names that a visible cell takes from a folded one.

python -m tools.folded foundations inference
"""

import argparse
import ast
import symtable
import sys
from collections.abc import Iterator

from tools.contents import ROOT, Page
from tools.notebooks.blocks import page_blocks

OWN_SCOPE = ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
DEFINITION = ast.FunctionDef | ast.ClassDef


def hidden_names(page: Page) -> list[str]:
    """Describe each use, in sight, of a name that was last set out of sight."""
    faults = []
    last_set_folded: dict[str, bool] = {}
    for block in page_blocks(page.text):
        if block.kind != "code":
            continue
        hidden = set()
        for name, is_set in name_events(ast.parse(block.body)):
            if is_set:
                last_set_folded[name] = block.is_folded
            elif last_set_folded.get(name) and not block.is_folded:
                hidden.add(name)
        if hidden:
            start = block.body.strip().partition("\n")[0]
            faults.append(f"{', '.join(sorted(hidden))}: in the cell {start!r}")
    return faults


def name_events(node: ast.AST) -> Iterator[tuple[str, bool]]:
    """Each global name in the order of running, and whether it is set or only read."""
    match node:
        case ast.Name(name, context):
            yield name, isinstance(context, ast.Store)
        case ast.alias(name, alias):
            yield alias or name.partition(".")[0], True
        case _ if isinstance(node, DEFINITION | OWN_SCOPE):
            code = ast.unparse(node)
            if isinstance(node, DEFINITION):
                yield node.name, True
            else:
                # From Python 3.12, a bare comprehension's own names look global.
                code = f"lambda: {code}"
            scope = symtable.symtable(code, "cell", "exec")
            yield from ((name, False) for name in _globals_read(scope))
        case ast.AugAssign(ast.Name(name), _, value):
            yield from [(name, False), *name_events(value), (name, True)]
        case _:
            children = list(ast.iter_child_nodes(node))
            # The right of an assignment is run first, and so is what a loop goes over.
            if isinstance(node, ast.Assign | ast.NamedExpr):
                children.sort(key=lambda child: child is not node.value)
            elif isinstance(node, ast.For):
                children.sort(key=lambda child: child is not node.iter)
            for child in children:
                yield from name_events(child)


def _globals_read(scope: symtable.SymbolTable) -> Iterator[str]:
    for symbol in scope.get_symbols():
        if symbol.is_global() and symbol.is_referenced():
            yield symbol.get_name()
    for inner in scope.get_children():
        yield from _globals_read(inner)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.folded", description=__doc__)
    parser.add_argument("pages", nargs="+", metavar="PAGE")
    faults = []
    for name in parser.parse_args().pages:
        source = ROOT / "chapters" / f"{name}.md"
        if not source.exists():
            parser.error(f"there is no page {source}")
        faults += [f"{name}: {fault}" for fault in hidden_names(Page(name, 0, source))]
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
