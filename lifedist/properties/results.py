"""What ``derive`` returns, and how it shows itself."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from lifedist.properties.items import (
    NO_FORMULA,
    NOT_OBTAINED,
    NUMERICAL,
    PROVED,
    Findings,
    Item,
    framed,
)

__all__ = ["NOT_OBTAINED", "NO_FORMULA", "NUMERICAL", "PROVED", "Derivation", "Item"]


class Derivation(Mapping[str, Item]):
    """The items by name. ``example`` is the member at which they were checked."""

    def __init__(self, example: Any, items: Mapping[str, Item]) -> None:
        self.example = example
        self._items = dict(items)

    def __getitem__(self, name: str) -> Item:
        if name not in self._items:
            raise KeyError(f"{name!r} is not one of {list(self._items)}")
        return self._items[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def select(self, *names: str) -> "Derivation":
        """Only these items. "score" and "information" stand for all their entries."""
        chosen = {}
        for name in names:
            entries = [key for key in self if key.startswith(f"{name} ")]
            for key in entries if entries and name not in self else [name]:
                chosen[key] = self[key]
        return Derivation(self.example, chosen)

    def check(self, printed: Mapping[str, Any]) -> Findings:
        """Give a verdict on each of a paper's formulas, by trying it on many members.

        Parameters
        ----------
        printed : dict
            ``{name: formula}``, or ``{name: (formula, condition)}`` if the paper says
            for which parameters it holds. A name is a key of this mapping, or "std" or
            "mean residual life". A formula for "quantile" or "moment" has one symbol
            of its own, for the probability or the order.

        Returns
        -------
        A dict that shows itself. Each finding has a ``reason``, and a ``verdict``:
        "agrees", "differs", "needs a condition" or "undecidable".

        Examples
        --------
        >>> import sympy as sp
        >>> from lifedist import derive, family
        >>> x, a = sp.symbols("x a", positive=True)
        >>> found = derive(family("Lomax", x, hazard=a / (1 + x)), a=3, seconds=0)
        >>> found.check({"mean": 1 / (a - 1)})["mean"].verdict
        'needs a condition'
        >>> found.check({"mean": (1 / (a - 1), a > 1)})["mean"].verdict
        'agrees'
        """
        # Imported here, so that importing the package does not load SymPy.
        from lifedist.properties.claims import check_claims

        return Findings(check_claims(self.example, self._items, printed))

    def __repr__(self) -> str:
        return "\n".join(
            [f"The example is {self.example!r}.", *map(repr, self.values())]
        )

    def _repr_html_(self) -> str:
        heading = f"<p>The example is <code>{escape(repr(self.example))}</code>.</p>"
        return framed(heading + "".join(item._html() for item in self.values()))
