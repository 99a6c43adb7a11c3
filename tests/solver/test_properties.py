"""Seeded random plans against `check` and brute force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Options, check, solve
from tests.support.brute_force import optimum
from tests.support.plans import random_plan

seeds = st.integers(0, 10**9)


@settings(max_examples=60)
@given(seeds, st.sampled_from([1, 2, 3]))
def test_every_schedule_passes_check(seed, threads):
    plan = random_plan(seed, orders=150, horizon=80, teams=8, machines=9)
    assert check(plan, solve(plan, Options(max_iterations=3000, threads=threads, seed=seed))) == []


@settings(max_examples=200)
@given(seeds)
def test_solve_equals_brute_force_on_tiny_plans(seed):
    plan = random_plan(seed)
    assert solve(plan, Options(max_iterations=30_000, threads=1)).summary.objective == pytest.approx(optimum(plan))
