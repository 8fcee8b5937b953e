import polars as pl
import pytest

from knaplab import InputError
from knaplab.analysis.claims import views as claim_views
from knaplab.analysis.claims.measures import Evidence
from knaplab.analysis.claims.spec import Choice, Claim
from knaplab.analysis.claims.table import judge_claims
from knaplab.analysis.claims.words import plain_answer
from knaplab.analysis.summary import overrun_notices, summarise
from knaplab.model.validation import validated

# Each instance's optimum is 100. A run reaches its value at iteration 10, and 50 before that.
VALUES = {
    ("steady", "a"): [90, 90, 90],
    ("steady", "b"): [100, 100, 100],
    ("noisy", "a"): [96, 98, 100],
    ("noisy", "b"): [97, 98, 99],
}
K2 = Choice(name="k = 2", params={"k": 2})


@pytest.fixture(scope="module")
def evidence():
    instances = pl.DataFrame({"instance": ["a", "b"], "items": [4, 5]}).with_columns(
        constraints=1,
        suites=pl.Series([["all"], ["all", "panel"]]),
        correlation=pl.lit("UC"),
        tightness=0.5,
        reference=100.0,
        minimize=False,
        upper_bound=100.0,
        lp_bound=101.0,
        reference_status=pl.lit("optimal"),
    )
    value = pl.col("value")
    rows = [(*key, seed, float(v)) for key, vs in VALUES.items() for seed, v in enumerate(vs)]
    runs = (
        pl.DataFrame(rows, ["solver", "instance", "seed", "value"], orient="row")
        .with_row_index("run")
        .with_columns(
            setting="solver",
            status=pl.lit("feasible"),
            params=pl.lit("{}"),
            hit=value == 100,
            gap_percent=100 - value,
            lp_gap_percent=101 - value,
            iterations=20,
            iteration_limit=20,
            seconds=2.0,
            time_limit=pl.lit(None, pl.Float64),
            iterations_to_reference=pl.when(value == 100).then(10),
            seconds_to_reference=pl.when(value == 100).then(1.0),
        )
    )
    traces = pl.concat(
        [runs.select("run", iteration=1, value=50.0), runs.select("run", iteration=10, value=value)]
    )
    return Evidence(instances, runs.lazy(), traces.lazy())


def judged(evidence, solver, choices=(), **keys):
    where = {"solver": solver, **keys.pop("where", {})}
    claim = Claim(**{"claim": "c", "source": "s", "measure": "value", "where": where, **keys})
    return judge_claims([claim], evidence, "absent", choices)


def judge(evidence, solver, **keys):
    return judged(evidence, solver, **keys).row(0, named=True)


@pytest.mark.parametrize(
    ("keys", "ours", "verdict"),
    [
        ({"published": 95}, 95, "reproduced"),
        ({"published": 94.1}, 95, "reproduced"),
        ({"published": 93.5}, 95, "better"),
        ({"published": 95.9}, 95, "worse"),
        ({"published": 95.9, "margin": 1}, 95, "reproduced"),
        ({"published": 97, "better": "neither"}, 95, "differs"),
        ({"published": 7, "measure": "gap_percent"}, 5, "better"),
        ({"published": 26, "measure": "hit", "scale": 44}, 22, "reproduced"),
        ({"published": 27, "measure": "hit", "scale": 44}, 22, "worse"),
        ({"published": 1, "measure": "hit"}, 0.5, "worse"),
        ({"published": 50, "at_iterations": 9}, 50, "reproduced"),
        ({"published": 75, "at_iterations_per_item": 2}, 75, "reproduced"),
        ({"published": 100, "where": {"suite": "panel"}}, 100, "reproduced"),
        ({"published": 95, "where": {"iteration_limit": 20}}, 95, "reproduced"),
        ({"published": 95, "where": {"iteration_limit": 30}}, None, "not run"),
        ({"published": 4.5, "measure": "items", "random": None}, 4.5, "reproduced"),
        ({"published": 95, "at_iterations": 21}, None, "not run"),
        ({"untestable": "lost"}, None, "not testable"),
    ],
)
def test_verdicts_without_chance(evidence, keys, ours, verdict):
    row = judge(evidence, "steady", **{"random": False, **keys})
    assert (row["reproduced"], row["low"], row["verdict"]) == (ours, ours, verdict)


@pytest.mark.parametrize(
    ("keys", "margin"),
    [
        ({"published": 90}, 2),
        ({"published": 100, "decimals": 3}, 0.01),
        ({"published": 100}, 0.5),
        ({"published": 1.5, "measure": "gap_percent"}, 0.3),
        ({"published": 1.5, "measure": "lp_gap_percent"}, (1.5 - 100 / 101) / 5),
        ({"published": 200, "measure": "iterations"}, 40),
        ({"published": 60, "measure": "hit", "scale": 100}, 10),
        ({"published": 6, "measure": "hit", "scale": 270}, 3),
        ({"published": 0, "measure": "hit", "scale": 270}, 2.7),
        ({"published": 8, "than": {"solver": "steady"}, "relation": "higher"}, 4),
    ],
)
def test_margins(evidence, keys, margin):
    assert judge(evidence, "noisy", **keys)["margin"] == pytest.approx(margin)


def test_seeds_that_agree_are_no_proof_that_all_would(evidence):
    row = judge(evidence, "steady", published=99.5, where={"instance": "b"})
    assert row["low"] < 99.5 and (row["high"], row["verdict"]) == (100, "inconclusive")


def test_one_seed_is_not_taken_for_an_exact_figure(evidence):
    once = evidence._replace(runs=evidence.runs.filter(seed=0))
    row = judge(once, "steady", published=95)
    assert row["verdict"] == "inconclusive" and "random: false" in row["note"]


def test_seeds_that_differ_overrule_random_false(evidence):
    row = judge(evidence, "noisy", published=98, random=False)
    assert row["low"] < 98 < row["high"]


@pytest.mark.parametrize(
    ("keys", "ours"),
    [
        ({"over_seeds": "best"}, 99.5),
        ({"over_seeds": "best", "paper_sample": 2}, 98),
        ({"over_seeds": "worst"}, 96.5),
        ({"over_seeds": "best", "measure": "gap_percent"}, 0.5),
        ({"over_seeds": "worst", "measure": "gap_percent"}, 3.5),
        ({"over_settings": "best", "where": {"solver": None}}, 99),
    ],
)
def test_seeds_and_settings_combine(evidence, keys, ours):
    row = judge(evidence, "noisy", published=1, **keys)
    assert 0 <= row["low"] <= row["reproduced"] == pytest.approx(ours)
    assert ours <= row["high"] <= 100


def test_the_best_of_few_runs_does_not_refute_the_best_of_many(evidence):
    row = judge(evidence, "steady", published=100, over_seeds="best", paper_sample=50)
    assert (row["high"], row["verdict"]) == (100, "inconclusive") and "of 50" in row["note"]


@pytest.fixture(scope="module")
def many(evidence):
    """Twelve copies of instance a, on which `noisy` leads by 8, or with k = 2 trails."""
    copies = pl.DataFrame({"copy": range(12)})
    renamed = pl.format("a{}", "copy").alias("instance")
    instances = evidence.instances.filter(instance="a").join(copies, how="cross")
    runs = evidence.runs.filter(instance="a").join(copies.lazy(), how="cross").with_columns(renamed)
    noisy = runs.filter(solver="noisy")
    runs = pl.concat(
        [
            runs.filter(solver="steady"),
            noisy.with_columns(params=pl.lit('{"k": 1}')),
            noisy.with_columns(params=pl.lit('{"k": 2}'), value=pl.col("value") - 20),
        ]
    )
    return Evidence(instances.with_columns(renamed).drop("copy"), runs, evidence.traces)


@pytest.mark.parametrize(
    ("keys", "verdict", "said"),
    [
        ({"relation": "higher"}, "reproduced", "Yes: we get 98 against 90. The lead is 8 ("),
        ({"relation": "lower"}, "differs", "No, it is the other way round: we"),
        ({"relation": "higher", "where": {"instance": "a1"}}, "inconclusive", "We cannot tell"),
        ({"relation": "higher", "than": {}, "margin": 9}, "differs", "below the margin of 9."),
        ({"relation": "higher", "than": None, "than_figure": 90}, "reproduced", "98 against 90"),
        (
            {"relation": "higher", "than": None, "than_figure": 97.9},
            "inconclusive",
            "We cannot tell",
        ),
    ],
)
def test_orderings(many, keys, verdict, said):
    row = judge(many, "noisy", choices=[K2], **{"than": {"solver": "steady"}, **keys})
    assert row["verdict"] == verdict and said in row["answer"] and row["low"] < row["high"]


def test_the_answer_comes_before_its_margin(evidence):
    said = judge(evidence, "steady", published=95.9, random=False)["answer"]
    assert plain_answer(said) == "No, ours is worse: we get 95, where the paper has 95.9."
    assert said.endswith("95.9. The margin is 0.82.")


def test_a_choice_is_judged_apart(many):
    claims = judged(many, "noisy", [K2], than={"solver": "steady"}, relation="higher", main=True)
    assert claims.select("choice", "reproduced", "verdict").rows() == [
        (None, pytest.approx(8), "reproduced"),
        ("k = 2", pytest.approx(-12), "differs"),
    ]
    assert "our reading: with k = 2, it does not hold" in claim_views.opening(claims)[0, -1]
    assert claim_views.summary(claims) == "Of 1 main claim: 1 reproduced."
    assert judged(many, "noisy", [K2], published=98, where={"params": {"k": 1}}).height == 2
    assert judged(many, "steady", [K2], published=90).height == 1


def test_a_choice_covers_the_parameters_of_several_solvers(many):
    reading = Choice(name="both", params={"k": 2, "tenure": 9})
    assert judged(many, "noisy", [reading], published=98)["reproduced"].to_list() == [98, 78]
    assert not reading.takes_setting({"k": 2, "tenure": 1}) and not reading.takes_setting({})


def test_a_table_says_how_much_of_it_was_run_again(many):
    fewer = many.runs.filter((pl.col("params") != '{"k": 2}') | (pl.col("instance") != "a0"))
    rows = [{"name": name, "where": {"instance": name}, "published": 98} for name in ("a0", "a1")]
    claims = judged(many._replace(runs=fewer), "noisy", [K2], rows=rows)
    assert "(1 of 2 run again)" in claim_views.opening(claims)["dependence"].item()


def test_a_choice_run_on_other_instances_is_not_compared(many):
    fewer = many.runs.filter((pl.col("params") != '{"k": 2}') | (pl.col("instance") != "a0"))
    assert judged(many._replace(runs=fewer), "noisy", [K2], published=98).height == 1


TABLE = {
    "random": False,
    "columns": [{"name": "value"}, {"name": "hits", "measure": "hit", "scale": 3}],
    "rows": [
        {"name": "a", "where": {"instance": "a"}, "published": [90, None]},
        {"name": "b", "where": {"instance": "b"}, "published": [100, 1]},
    ],
}


def test_a_table_is_judged_by_cell_and_as_a_whole(evidence):
    claims = judged(evidence, "steady", **TABLE)
    assert claims.select("kind", "row", "column", "reproduced", "verdict").rows() == [
        ("table", None, None, None, "better"),
        ("figure", "a", "value", 90, "reproduced"),
        ("figure", "b", "value", 100, "reproduced"),
        ("figure", "b", "hits", 3, "better"),
    ]
    assert claims["answer"][0] == (
        "Better than published in places: it holds for a (value) and b (value); "
        "ours is better for b (hits). Of 3 figures: 2 reproduced and 1 better."
    )
    assert claim_views.summary(claims) == "Of 3 published claims: 2 reproduced and 1 better."


def test_a_table_allows_for_the_number_of_its_cells(many):
    def verdicts(true_cells):
        rows = [{"name": place, "published": 0.01} for place in range(true_cells)]
        rows.append({"name": "off", "published": 0.13, "margin": 0.001, "decimals": 3})
        keys = {"measure": "hit", "paper_sample": 10**6}
        return judged(many, "steady", rows=rows, **keys)["verdict"]  # no hit in 36 runs

    assert verdicts(0).to_list() == ["worse", "worse"]
    assert verdicts(30).gather([0, -1]).to_list() == ["inconclusive", "worse"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"rows": [{"name": "a", "published": [1]}]}, "row 'a' has 1 figures for 2 columns"),
        ({"rows": [{"name": "a", "published": [1, 2], "scael": 2}]}, "cell 'a, value': .*'scale'"),
        ({"rows": [{"name": "a"}]}, "cell 'a, value': a claim needs either 'published'"),
        ({"rows": TABLE["rows"][:1] * 2}, "the same name"),
        ({"rows": []}, "a table needs 'rows'"),
        ({"than": {}, "relation": "lower"}, "its sign contradicts"),
        ({"margin": 0}, "margin: input should be greater than 0"),
    ],
)
def test_a_faulty_table_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        validated(Claim, {"claim": "c", "source": "s", "measure": "value", **TABLE, **keys}, "file")


def test_the_other_side_of_an_ordering_has_its_own_moment(evidence):
    keys = {"at_iterations_per_item": 3, "than": {"at_iterations": 9}, "relation": "higher"}
    assert judge(evidence, "steady", **keys)["reproduced"] == 95 - 50


def test_the_note_says_what_a_verdict_rests_on(evidence):
    row = judge(evidence, None, published=99, over_settings="best")
    assert row["note"] == "2 instances, 3 seeds, 2 settings"


def test_an_infeasible_instance_is_not_a_miss(evidence):
    runs = evidence.runs.with_columns(
        value=pl.when(instance="b").then("value"),
        status=pl.when(instance="b").then("status").otherwise(pl.lit("infeasible")),
    )
    assert summarise(runs, evidence.instances).filter(solver="steady")["hit_rate"].item() == 1
    row = judge(evidence._replace(runs=runs), "steady", published=1, measure="hit")
    assert row["reproduced"] == 1


def test_finding_nothing_on_a_feasible_instance_is_a_miss(evidence):
    found = pl.when(instance="b")
    runs = evidence.runs.with_columns(
        value=found.then("value"),
        hit=found.then("hit"),
        status=found.then("status").otherwise(pl.lit("unknown")),
    )
    row = judge(evidence._replace(runs=runs), "steady", published=1, measure="hit")
    assert row["reproduced"] == 0.5


@pytest.mark.parametrize(
    ("keys", "ours", "verdict"),
    [
        ({"published": 110}, 105, "better"),
        ({"published": 1, "measure": "gap_percent", "at_iterations": 10}, 5, "worse"),
        ({"published": 0.5, "measure": "hit", "at_iterations": 9}, 0, "worse"),
    ],
)
def test_a_lower_cost_is_better(evidence, keys, ours, verdict):
    cost = 200 - pl.col("value")
    mirrored = Evidence(
        evidence.instances.with_columns(lp_bound=99.0, minimize=True),
        evidence.runs.with_columns(value=cost),
        evidence.traces.with_columns(value=cost),
    )
    row = judge(mirrored, "steady", random=False, **keys)
    assert (row["reproduced"], row["verdict"]) == (ours, verdict)


def test_a_misspelt_measure_is_named(evidence):
    with pytest.raises(InputError, match="did you mean 'gap_percent'"):
        judge(evidence, "noisy", published=1, measure="gap_percnt")


def test_the_summary_charges_failed_runs_to_the_expected_effort(evidence):
    noisy = summarise(evidence.runs, evidence.instances).filter(solver="noisy").row(0, named=True)
    assert noisy["optimum_hit_rate"] == pytest.approx(1 / 6)
    assert noisy["median_iterations_to_optimum"] == 10
    assert (noisy["expected_iterations_to_optimum"], noisy["expected_seconds_to_optimum"]) == (
        110,
        11,
    )


def test_runs_well_over_their_time_limit_are_noticed(evidence):
    limit = pl.when(solver="noisy").then(1.5).otherwise(1.95)
    assert overrun_notices(evidence.runs.with_columns(time_limit=limit)) == [
        "noisy overran its time limit in 6 of its runs, by up to 0.50 s"
    ]
