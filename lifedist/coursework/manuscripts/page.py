"""The manuscript as a reader sees it."""

from collections.abc import Mapping, Sequence
from string import Template
from typing import Any

import sympy as sp

from .laws import Law

SHAPES = {
    "increasing": "increases at every age",
    "decreasing": "decreases at every age",
    "bathtub": "is a bathtub: it falls, and then rises",
    "hump": "has a hump: it rises, and then falls",
}

# The placeholders start with @, since $ is for maths. There is no heading, which
# JupyterLab's MyST would show twice, and no $$, which it would number.
PAGE = r"""**A new lifetime distribution, and a quick test of ageing**

*An exercise. This manuscript is made by a program, has no authors, and is not
published research.*

@story The survival function, for ages $x > 0$ and a parameter $\theta > 0$, is

$\displaystyle S(x) = @sf .$

Throughout we take $p = @p$ and $k = @k$. Routine calculation gives the following.

**Claim 1.** The density is

$\displaystyle f(x) = @density .$

**Claim 2.** The mean life is

$\displaystyle \mu = @mean .$

**Claim 3.** The variance is

$\displaystyle \sigma^2 = @variance .$

**Claim 4.** The mean residual life at age $x$ is

$\displaystyle m(x) = @residual_life .$

**Claim 5.** Two independent units in series have the mean life

$\displaystyle \mu_2 = @series_mean .$

**Claim 6.** The hazard @shape.

**Claim 7.** For $\theta = @theta$, the reliability is as follows.

| Age $x$ | $S(x)$ |
|--:|--:|
@rows

**Claim 8.** Lives that age are more alike than exponential ones. So let $M$ be the
longest of $n$ lives, divided by their sum, and reject exponentiality if
$M < @critical$. For $n = @n$ this test has size @size.
"""


class _Page(Template):
    delimiter = "@"


def markdown(
    law: Law,
    printed: Mapping[str, Any],
    ages: Sequence[float],
    setting: Mapping[str, float],
) -> str:
    cells = zip(ages, printed["table"], strict=True)
    formulas = {"sf": law.sf, **printed}
    return _Page(PAGE).substitute(
        {name: sp.latex(f) for name, f in formulas.items() if isinstance(f, sp.Expr)},
        story=law.story,
        shape=SHAPES[printed["shape"]],
        rows="\n".join(f"| {age:.2f} | {cell:.4f} |" for age, cell in cells),
        size=f"{printed['size']:.3f}",
        **setting,
    )
