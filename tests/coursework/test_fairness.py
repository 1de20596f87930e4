"""In every assignment, form costs a right answer nothing, and a hollow one fails."""

import inspect
import itertools

import numpy as np
import pytest
import sympy as sp
from scipy import optimize

from lifedist.coursework import checks

pytestmark = pytest.mark.slow

LEVELS = 0.01, 0.05, 0.9, 0.95


def answers(course, is_kind):
    """The master's answers of one kind, with their questions."""
    for question, cases in course.cases.items():
        for name in dict.fromkeys(name for case in cases for name in case.answers):
            if is_kind(value := course.solved[question][name]):
                yield question, name, value


def is_formula(value):
    return isinstance(value, sp.Expr) and bool(value.free_symbols)


def is_simulation(value):
    return inspect.isfunction(value) and "reps" in inspect.signature(value).parameters


def verdicts(course, question, name, answer):
    """Whether the public and the hidden checks of this one answer pass."""
    variables = course.solved[question] | {name: answer}
    passed = {False: True, True: True}
    for case in course.cases[question]:
        try:
            if name in case.answers:
                case.run(variables)
        except AssertionError:
            passed[case.hidden] = False
    return passed[False], passed[True]


def typed(formula, digits):
    """With each constant that is not whole typed as a decimal."""
    constants = {
        part: sp.Float(f"{float(part):.{digits}g}")
        for part in sp.preorder_traversal(formula)
        if isinstance(part, sp.Expr) and part.is_number and part.is_finite
        if not part.is_Integer
    }
    return formula.xreplace(constants)


def test_a_formula_with_decimals_that_passes_in_public_keeps_its_marks(course):
    for question, name, formula in answers(course, is_formula):
        for form in {typed(formula, 5), formula.evalf(4)} - {formula}:
            assert verdicts(course, question, name, form) == (True, True), (name, form)
        for form in {typed(formula, 3), typed(formula, 2)} - {formula}:
            assert verdicts(course, question, name, form) != (True, False), (name, form)


def test_a_rounded_number_that_passes_in_public_keeps_its_marks(course):
    found = list(answers(course, lambda value: isinstance(value, float | sp.Number)))
    assert found
    for (question, name, value), digits in itertools.product(found, [2, 3, 4]):
        rounded = float(f"{float(value):.{digits}g}")
        public, hidden = verdicts(course, question, name, rounded)
        assert hidden or (digits < 4 and not public), (name, digits)


def test_a_rough_function_that_passes_in_public_keeps_its_marks(course):
    for question, name, function in answers(course, inspect.isfunction):
        for error in [] if is_simulation(function) else [1e-6, 1e-5, 1e-4, 9e-4]:

            def rough(*arguments, function=function, error=error):
                return np.multiply(function(*arguments), 1 + error)

            public, hidden = verdicts(course, question, name, rough)
            assert hidden or not public, (name, error)
            assert public or error > 1e-6, name


def test_an_optimisers_default_tolerance_is_enough(courses):
    def moment_estimate(times):
        ratio = np.mean(times**2) / times.mean() ** 2
        found = optimize.minimize_scalar(
            lambda p: (2 * (1 + 2 * p) / (1 + p) ** 2 - ratio) ** 2, bounds=(0, 1)
        )
        return found.x, (1 + found.x) / times.mean()

    def ratio_estimate(times):
        left = np.mean(times**4) / 2 / np.mean(times**2) ** 2 - 1
        found = optimize.minimize_scalar(
            lambda r: abs((r - 1) ** 2 / 3 / r - left), bounds=(1, 99)
        )
        return found.x

    for name, question, function in [
        ("exponential-lindley", "moment_estimate", moment_estimate),
        ("compound-rayleigh", "belts", ratio_estimate),
    ]:
        found = verdicts(courses(name), question, function.__name__, function)
        assert found == (True, True)


def test_no_check_gives_a_function_a_zero(course):
    """No question allows one, and many a right answer divides by its argument."""
    for question, name, function in answers(course, inspect.isfunction):

        def strict(*arguments, function=function):
            for one in arguments:
                if not isinstance(one, np.random.Generator):
                    assert np.array(one).dtype == bool or np.all(np.array(one) > 0)
            return function(*arguments)

        assert verdicts(course, question, name, strict) == (True, True), name


def settings(course, question, name, identifier, monkeypatch):
    """The arguments of each hidden setting, and the estimates that would pass at it."""
    found = []

    def spy(run, truth, hint, rng, reps=10_000):
        counts = checks._plausible_counts(truth, reps)
        found.append((run(None, None)[:-2], np.divide(counts, reps)))

    variables = {name: lambda *arguments: arguments, "IDENTIFIER": identifier}
    with monkeypatch.context() as patch:
        patch.setattr(checks, "simulation", spy)
        for case in course.cases[question]:
            if case.hidden and name in case.answers:
                case.run(course.solved[question] | variables)
    return found


def test_each_argument_of_a_simulation_alone_moves_the_truth_far(course, monkeypatch):
    """So no value put in its place passes, nor any guess, whoever the student is."""
    for question, name, function in answers(course, is_simulation):
        for identifier in range(3):
            found = settings(course, question, name, identifier, monkeypatch)
            moved = set()
            for (one, (low, _)), (other, (_, high)) in itertools.permutations(found, 2):
                changed = [i for i in range(len(one)) if one[i] != other[i]]
                if len(changed) == 1 and low - high > 0.02:
                    moved.update(changed)
            assert len(moved) == len(inspect.signature(function).parameters) - 2, name
            assert any(
                all(not low - 0.03 < level < high + 0.03 for level in LEVELS)
                for _, (low, high) in found
            )


def test_a_simulation_that_ignores_any_argument_earns_nothing(course, monkeypatch):
    for question, name, function in answers(course, is_simulation):
        (first, _), *_ = settings(course, question, name, "example-001", monkeypatch)
        names = list(inspect.signature(function).parameters)
        ignored = [*zip(names, first, strict=False), ("reps", 10_000)]
        for argument, value in [*ignored, ("rng", 1), ("rng", None)]:

            def hollow(*given, f=function, names=names, key=argument, value=value):
                value = np.random.default_rng(value) if key == "rng" else value
                return f(**dict(zip(names, given, strict=True)) | {key: value})

            variables = course.solved[question] | {name: hollow}
            assert not any(course.passes(question, variables, hidden=True)), argument
            if argument in ("reps", "rng"):  # rules, which the student is told of
                assert not all(course.passes(question, variables, hidden=False))


def test_a_coin_at_the_nominal_level_is_no_coverage(courses):
    course = courses("two-sample-ifr")
    coin = "def coverage(k, n, level, reps, rng):\n"
    coin += "    return ld.proportion(rng.random(reps) < level)"
    variables = course.after("coverage", coin)
    for identifier in range(1000, 1010):
        student = variables | {"IDENTIFIER": identifier}
        assert course.passes("coverage", student, hidden=True) == [False]
