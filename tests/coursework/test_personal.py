"""A student's data are their own, and never change."""

import hashlib
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from lifedist.coursework import personalise
from lifedist.coursework._stream import Stream
from tools.coursework import masters


def as_lists(mine):
    return {name: np.asarray(value).tolist() for name, value in vars(mine).items()}


@pytest.mark.parametrize("name", masters.names())
def test_data_follow_the_identifier_and_the_key_but_not_their_typing(name):
    mine = as_lists(personalise(name, "example-001", "autumn term"))
    assert as_lists(personalise(name, " EXAMPLE-001 ", "Autumn  Term")) == mine
    assert as_lists(personalise(name, "example-002", "autumn term")) != mine
    assert as_lists(personalise(name, "example-001", "spring term")) != mine
    assert repr(personalise(name, 12, "key")) == repr(personalise(name, "12", "key"))


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("foundations", "47e6d392f2d4bd40"),
        ("linear-failure-rate", "768bd42c52bce921"),
        ("exponential-lindley", "23d2b8f97630507c"),
        ("compound-rayleigh", "41b4b9c0c33f8ec5"),
        ("deshpande-kochar", "5bd46cbe388591df"),
        ("two-sample-ifr", "c0dd405013d737bb"),
    ],
)
def test_data_are_those_that_students_were_given(name, released):
    data = [as_lists(personalise(name, f"student-{i}", "autumn")) for i in range(50)]
    assert hashlib.sha256(repr(data).encode()).hexdigest()[:16] == released


def test_the_boundary_between_identifier_and_key_counts():
    assert Stream("ab", "c").uniform() != Stream("a", "bc").uniform()


def test_a_stream_is_sha_256_and_nothing_else():
    seed = hashlib.sha256(b'["a", "b"]').digest()
    first = hashlib.sha256(seed + bytes(7) + b"\x01").hexdigest()
    assert Stream("A", "b").uniform() == (int(first[:13], 16) + 0.5) / 16**13


def test_inversion_gives_the_weibull_law():
    stream = Stream("example")
    draws = [stream.weibull(1.7) for _ in range(5000)]
    assert stats.kstest(draws, stats.weibull_min(1.7).cdf).pvalue > 1e-3


@pytest.mark.parametrize("blank", ["", "  ", ..., None])
def test_a_blank_identity_is_named(blank):
    with pytest.raises(ValueError, match="IDENTIFIER is empty"):
        personalise("two-sample-ifr", blank, "key")
    with pytest.raises(ValueError, match="COURSE_KEY is empty"):
        personalise("two-sample-ifr", "example-001", blank)


def test_the_library_does_not_import_the_coursework():
    code = "import sys, lifedist; print('lifedist.coursework' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"
