"""The results that the problems on the compound Rayleigh law ask for are true."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate

import lifedist as ld


@pytest.mark.parametrize("r", [1.5, 4, 15])
def test_too_variable_to_age(r):
    law = ld.CompoundRayleigh(0.7, 0.7 * (r - 1))
    formula = 4 * (r - 1) ** 2 / (np.pi * r * np.log(r) ** 2) - 1
    assert law.var() / law.mean() ** 2 == pytest.approx(formula)
    assert (formula > 1) == (r == 15)


@pytest.mark.parametrize("r", [1.5, 4, 15])
def test_unbiased_but_useless(r):
    law = ld.CompoundRayleigh(0.7, 0.7 * (r - 1))
    mean = integrate.quad(lambda x: 2 / (np.pi * x) * law.pdf(x), 0, np.inf)[0]
    assert mean == pytest.approx(law.c + law.width / 2)
    # The density is in proportion to x near 0, so f/x² has no integral there.
    assert law.pdf(1e-6) == pytest.approx(10 * law.pdf(1e-7))
    assert law.pdf(1e-7) > 0


def test_no_sturdiest_unit():
    x, v, w = sp.symbols("x v w", positive=True)
    S = sp.integrate(sp.exp(-sp.pi * v**2 * x**2 / 4), (v, 0, w)) / w
    assert sp.limit(x * S, x, sp.oo) == 1 / w
    assert sp.limit(-x * sp.diff(S, x) / S, x, sp.oo) == 1  # the hazard falls as 1/x
    # A unit's k-th moment is in proportion to 1/vᵏ.
    for k in [sp.S(1) / 2, sp.S(99) / 100, 1, 2]:
        assert sp.integrate(v**-k, (v, 0, 1)).is_finite == (k < 1)


def test_any_hazard_can_hide_ageing():
    x, z, grown = sp.symbols("x z grown", positive=True)
    H = sp.Function("H")(x)
    assert sp.diff(z * (sp.exp(H) - 1), x) == z * H.diff(x) * sp.exp(H)
    S = sp.integrate(sp.exp(-z) * sp.exp(-z * grown), (z, 0, sp.oo))
    assert sp.simplify(S.subs(grown, sp.exp(H) - 1)) == sp.exp(-H)
