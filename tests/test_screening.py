"""The search for readings, on made-up runs whose gaps follow from their settings."""

import pytest
from made_up import NAMES, cost, means_at, paper_of, table_of

import tspkit
from tspkit import papers
from tspkit.api.studies import built_in, checked
from tspkit.claims import Claim, leads
from tspkit.errors import InputError
from tspkit.evidence.columns import counted_columns
from tspkit.study.carry_out import Request, carry_out
from tspkit.study.plan import Collector, plan
from tspkit.study.readings import Choice, Round
from tspkit.study.runner import Forecast
from tspkit.study.series import Run

PLATEAU = Choice("plateau", [40, 20, 10, 5])
HEAT = Choice("temperature", [1, 4])
SIZE = Choice("population", [30, 10], algorithms=["B"])


class Pretending:
    """A's gap is its plateau, give or take a tenth of its temperature. B's is its population."""

    archive = None

    def forecast(self, jobs):
        return Forecast(jobs, 0.0, 0, 1)

    def collect(self, jobs, title):
        return {job.label: Run(self.cost(job), 1, 0.0) for job in jobs}

    def cost(self, job):
        settings = job.series.settings
        spread = min(settings.get("temperature", 0), 4) / 10 * (-1) ** job.seed
        return cost(job.series.name, (settings.get("plateau") or settings["population"]) + spread)


def studied(*choices, printed=(), named=None, **more):
    """The paper prints gaps of 10 for both."""
    paper = checked(paper_of([*means_at(A=10, B=10), *printed], choices=choices, **more))
    collector = Collector("x", Pretending())
    return carry_out(Request(paper, named=named), collector), collector


def test_the_nearest_reading_is_fitted_and_both_are_run_in_full():
    found, _ = studied(PLATEAU, SIZE)
    assert found.shown == {"plateau": "10", "population": "10"}
    assert len(found.tried) == 8
    plain = found.tried.set_index("reading").misfit["plateau=40 population=30"]
    assert plain == pytest.approx((3 / 4 + 2 / 3) / 2, abs=0.01)
    assert found.runs.groupby("reading").size().to_dict() == {"": 160, "plain": 160}
    assert found.readings.admitted.sum() == 2
    assert found.readings.best.sum() == found.readings.plainest.sum() == 2


def test_readings_share_runs_and_see_only_the_calibration_instances():
    found, collector = studied(PLATEAU, SIZE)
    screened = [arm for arm in collector.arms if len(arm.seeds) == 5]
    assert len(screened) == (4 + 2) * 3
    assert found.checked.calibration == ["kroA100", "kroD100", "kroB150"]
    assert {arm.series.name for arm in screened} == set(found.checked.calibration)
    with pytest.raises(InputError, match="kroA200"):
        studied(PLATEAU, rounds=[Round(["plateau"], instances=["kroA200"])])


def test_the_plain_value_wins_a_tie():
    assert studied(Choice("cooling", [0.5, 0.9]))[0].shown == {"cooling": "0.5"}


@pytest.mark.parametrize(("deviation", "temperature"), [(0.1, "1"), (0.4, "4")])
def test_printed_deviations_count(deviation, temperature):
    printed = [("1", n, "A", "std", f"{cost(n, deviation) - cost(n, 0):.2f}") for n in NAMES]
    assert studied(HEAT, printed=printed)[0].shown == {"temperature": temperature}


def test_a_round_keeps_the_best_few_for_the_next():
    rounds = [Round(["plateau"], keep=2), Round(["population"])]
    found, _ = studied(PLATEAU, SIZE, rounds=rounds)
    assert found.tried.groupby("round").size().tolist() == [4, 4]
    assert found.tried.reading[found.tried.kept].iloc[[0, -1]].tolist() == [
        "plateau=10",
        "plateau=10 population=10",
    ]


def test_the_choice_that_decides_a_claim_is_found_by_switching_each():
    claims = [Claim("", leads("1", "A", ["Q"], "mean"))]
    quoted = means_at(Q=15)
    stds = [("1", n, "A", "std", f"{cost(n, 0.4) - cost(n, 0):.2f}") for n in NAMES]
    found, _ = studied(PLATEAU, HEAT, SIZE, printed=[*quoted, *stds], claims=claims)
    assert found.shown == {"plateau": "10", "temperature": "4", "population": "10"}
    assert found.claims[["verdict", "depends_on"]].values.tolist() == [["depends", "plateau"]]
    assert found.choices.decides.tolist() == ["1", "", ""]


def test_a_named_reading_is_run_alone_and_the_rest_stays_fitted():
    found, _ = studied(PLATEAU, SIZE, named={"plateau": "7"})
    assert found.shown == {"plateau": "7", "population": "10"}
    assert set(found.runs.reading) == {""}
    assert found.runs.query("algorithm == 'A'").gap_pct.mean() == pytest.approx(7, abs=0.1)


def test_runs_that_are_not_affordable_are_left_unrun():
    def affordable(instance, heading, settings):
        return 10 if instance.size == 100 else 4 if instance.size == 150 else 0

    experiment = tspkit.Experiment("1", {"A": "sa"}, 10, affordable=affordable)
    paper = checked(tspkit.Paper("x", table_of(means_at(A=10)), experiments=[experiment]))
    some = carry_out(Request(paper), Collector("x", Pretending()))
    assert some.cells.runs.tolist() == [10] * 5 + [4, 4, 0]
    assert len(carry_out(Request(paper), Collector("x", Pretending(), everything=True)).runs) == 80


@pytest.mark.parametrize(
    ("rows", "expected"), [(3, [0, 1, 2]), (4, [0]), (5, [0, 3]), (7, [0, 3, 6])]
)
def test_calibration_leaves_three_rows_and_half_for_the_test(rows, expected):
    printed = [row for row in means_at(A=10) if row[1] in NAMES[:rows]]
    found = checked(paper_of(printed, choices=[PLATEAU])).calibration
    assert found == [NAMES[k] for k in expected]


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_five_are_parted_by_the_rule_and_cite_the_paper_for_each_choice(name):
    found = built_in(name)
    assert not found.paper.calibration
    for cells in counted_columns(found.tables).values():
        rows = {cell.instance for cell in cells}
        assert len(rows.difference(found.calibration)) >= max(3, len(rows) / 2)
    assert [each.name for each in found.paper.choices if not (each.words and each.question)] == []


def test_a_controls_own_settings_come_before_a_readings():
    experiment = tspkit.Experiment("1", {"A": "sa"}, 10, controls={"A7": ("sa", {"plateau": 7})})
    paper = tspkit.Paper("x", table_of(means_at(A=10)), experiments=[experiment], choices=[PLATEAU])
    found = {a.algorithm: a.series.settings["plateau"] for a in plan(checked(paper), "paper")}
    assert found == {"A": 40, "A7": 7}


def test_a_sample_runs_one_reading_and_gives_no_verdict():
    found = tspkit.replicate("wfa", "paper", instances="eil51", runs=5)
    assert set(found.runs.reading) == {""}
    assert (found.verdict, set(found.claims.verdict)) == ("", {"untestable"})
    assert found.readings.empty and len(found.columns) > 0
