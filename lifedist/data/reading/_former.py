"""The modules of the first release, so that what was imported from them still is."""

import sys
from importlib import import_module
from types import ModuleType

# Each former module, and the modules that now hold its names.
_FORMER = {
    "decoding": ["grid.decoding"],
    "delimited": ["grid.delimited"],
    "events": ["codes"],
    "footer": ["grid.footer"],
    "frames": ["grid.frames"],
    "grouping": ["values"],
    "header": ["grid.header"],
    "layout": ["grid.table"],
    "numerals": ["cells"],
    "roles": ["matching"],
    "separators": ["grid.separators"],
    "sources": ["grid.sources"],
    "table": ["cells", "columns", "grid.table"],
    "times": ["values"],
    "workbook": ["grid.workbook"],
}


def register(package: str) -> None:
    """Make each former module importable from the package."""
    for name, successors in _FORMER.items():
        module = ModuleType(f"{package}.{name}")
        for successor in successors:
            names = vars(import_module(f"{package}.{successor}"))
            vars(module).update({n: v for n, v in names.items() if n[0] != "_"})
        sys.modules[module.__name__] = module
        setattr(sys.modules[package], name, module)
