"""The benchmarks that reach into the solver still run. Their figures are not looked at."""

import subprocess
import sys

import pytest

from benchmarks import paper, scale
from tests.support.plans import crowded_plan

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "command",
    [
        "ablation --seconds 0.05 --seeds 1",
        "crews --seconds 0.05 --seeds 1 --no-cp-sat",
        "proofs --seconds 0.05 --parts 4",
        "shapes --seconds 0.05 --seeds 1 --no-cp-sat",
        "wishes",
    ],
)
def test_a_benchmark_prints_its_table(command, tmp_path):
    (plan := tmp_path / "plan.json").write_text(crowded_plan(60).model_dump_json())
    name, *flags = command.split()
    printed = subprocess.check_output([sys.executable, "-m", f"benchmarks.{name}", plan, *flags], text=True)
    assert printed.count("\n|") >= 3


def test_the_papers_comparison_runs_on_a_cut(monkeypatch):
    monkeypatch.setitem(paper.TEAMS, 2, (1,))
    plan = paper.staffed(paper.cut(crowded_plan(), 2, 20), 1)
    _, tallies, _ = paper.compare(plan, type("Given", (), {"milp_seconds": 1, "runs": 1}))
    assert tallies["vns is no worse than either"]


def test_shakes_are_counted():
    assert scale.shakes_per_second(crowded_plan()) > 0
