"""Give a reason to the assertions that a reader of a notebook cannot see."""

import ast

REASON = (
    "This line protects a sentence of the text about the book's own example. "
    "If you have changed the example, that sentence may no longer hold. "
    "Delete the line, and run the cell again."
)


def with_reasons(code: str) -> str:
    """Return the code with `REASON` as the message of each `assert`."""
    guards = [
        node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Assert)
    ]
    # From the end, so that the positions of the others stay true.
    for guard in sorted(guards, key=lambda node: (-node.lineno, -node.col_offset)):
        old = ast.get_source_segment(code, guard) or ""
        if guard.msg is None:
            new = f"{old}, {REASON!r}"
        else:
            detail = f"{REASON + ' It failed at: '!r} + str({ast.unparse(guard.msg)})"
            new = f"assert {ast.unparse(guard.test)}, {detail}"
        line_start = sum(len(line) + 1 for line in code.split("\n")[: guard.lineno - 1])
        code = code[:line_start] + code[line_start:].replace(old, new, 1)
    return code
