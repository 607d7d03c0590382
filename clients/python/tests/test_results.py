import html
import json
import math
import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import TWO, johnson_wehrly

import cyl


def test_the_frames_hold_the_tools_numbers_to_the_last_bit(wind, result, tmp_path):
    wind.to_csv(tmp_path / "wind.csv", index=False)
    direct = json.loads(cyl.run("compare", tmp_path / "wind.csv", models=TWO, format="json"))
    assert list(result) == list(result.ranking.model) == TWO
    assert list(result.ranking.log_likelihood) == [model["logLikelihood"] for model in direct["models"]]
    assert list(result.estimates.estimate) == [each["estimate"] for model in direct["models"] for each in model["parameters"].values()]
    assert list(result.tests.p_value) == [direct["tests"][0]["pValue"]]
    assert (result.ranking.effective_parameters.dtype, result.ranking.parameter_count.dtype) == (float, np.int64)
    assert result.estimates.robust_standard_error.isna().all()
    assert result.best.aic == 10 - 2 * result["WeiSSVM"].log_likelihood


def test_the_covariance_is_labelled(result):
    fit = result["WeiSSVM"]
    assert list(fit.covariance.index) == list(fit.covariance.columns) == ["alpha", "beta", "mu", "kappa", "lambda"]
    assert np.sqrt(np.diag(fit.covariance)) == pytest.approx(fit.estimates.standard_error.to_numpy(), rel=1e-12)
    assert fit.covariance.columns.name == fit.intervals.columns.name == "independent rows"


def test_a_series_gives_the_robust_figures_and_says_so(wind):
    series = cyl.compare(wind.loc[wind.index.repeat(4)], models=TWO, rows="series", fix={"WeiSSVM": {"lambda": 0}})
    fit = series.best
    assert series.is_series and fit.covariance.columns.name == fit.intervals.columns.name == "robust"
    assert fit.covariance.beta.beta == pytest.approx(fit.estimates.robust_standard_error.beta ** 2)
    assert fit.covariance.beta.beta > 2 * fit.plain_covariance.beta.beta
    assert fit.intervals.lower.beta == fit.estimates.robust_lower.beta < fit.estimates.lower.beta
    assert fit.parameters["lambda"] == 0 and fit.covariance["lambda"].isna().all()
    assert "robust_standard_error" in repr(fit) and "taken as a series" in repr(series)


def test_the_density_is_the_closed_form_on_a_grid(wind, result):
    fit = result["JohnsonWehrly"]
    angles, values = np.array([[0.0], [90], [np.nan]]), np.array([0.5, 2])
    assert fit.density(angles, values, unit="deg") == pytest.approx(johnson_wehrly(fit, np.radians(angles), values), nan_ok=True)
    assert fit.density(wind.direction, wind.speed, unit="deg", log=True).sum() == pytest.approx(fit.log_likelihood, rel=1e-12)
    with pytest.warns(cyl.CylWarning, match="If they are degrees"):
        assert fit.density(90, 2) == pytest.approx(johnson_wehrly(fit, 90, 2))
    assert fit.density(1, -2, log=True) == -math.inf


def test_predictions_keep_the_order_the_index_and_the_gaps_of_many_points(result):
    fit = result["JohnsonWehrly"]
    angles = pd.Series([None, *np.linspace(3, -3, 1001), 3], index=range(5, 1008), dtype="Float64")
    table = fit.predict(angles, quantiles=0.5)
    beta, mu, kappa = fit.parameters
    mean = 1 / (beta * (1 - math.tanh(kappa) * np.cos(angles.to_numpy(float, na_value=np.nan) - mu)))
    assert table.index.equals(angles.index)
    assert table["mean"].to_numpy() == pytest.approx(mean, nan_ok=True)
    assert table["quantile_0.5"].to_numpy() == pytest.approx(mean * math.log(2), nan_ok=True)
    assert fit.predict(value=2).mean_direction[0] == pytest.approx(mu)


def test_simulated_rows_follow_the_seed_and_the_description(result):
    fit = result.best
    rows = fit.simulate(20000, seed=3)
    described = fit.describe(rows, sectors=4)
    assert described["sample"]["mean"] == pytest.approx(rows.value.mean(), rel=1e-12)
    assert described["mean"] == pytest.approx(rows.value.mean(), rel=0.02)
    assert described["sectors"].share.sum() == pytest.approx(1)
    fresh = fit.simulate(5)
    assert fresh.equals(fit.simulate(5, seed=fresh.attrs["seed"])) and not fresh.equals(fit.simulate(5))


def test_the_sphere_takes_vectors():
    random = np.random.default_rng(4)
    directions = random.normal([1, 0, 0], 1, (60, 3))
    rows = pd.DataFrame(directions, columns=["a", "b", "c"]).assign(size=random.weibull(2, 60))
    fit = cyl.compare(rows, vector=["a", "b", "c"], value="size").best
    assert fit.density(directions, rows["size"], log=True).sum() == pytest.approx(fit.log_likelihood)


def test_a_chain_gives_each_row_of_a_shuffled_frame_its_state(herd):
    rows = herd.sample(frac=1, random_state=1)
    result = cyl.compare(rows, track=["x, m", "y, m"], id="animal", time="when", models="WeiSSVM:hmm2")
    states, fit = result.states(), result.best
    assert result.data["times"]["gaps"] == 0 and result.data["tracks"] == 2
    assert states.index.equals(rows.index) and list(states.id) == list(rows.animal) and list(states.x) == list(rows["x, m"])
    assert len(rows.merge(states, left_on=["animal", "when"], right_on=["id", "time"])) == len(rows)
    fast = fit.regimes.estimate.xs("beta", level="quantity").idxmin()
    assert ((states.state == fast) == rows.travels).mean() > 0.95
    assert fit.transitions.loc[1, 2] == fit.regimes.estimate[1, "to2"] == pytest.approx(fit.parameters["move1to2"])


def test_notes_are_warnings_with_codes_from_the_callers_line(wind):
    with pytest.warns(cyl.CylWarning, match="^smallSample: With 20 rows") as caught:
        result = cyl.compare(wind[:20], models=TWO)
    assert [each.message.code for each in caught] == list(result.notes.code)
    assert caught[0].filename == __file__


def test_a_model_that_does_not_apply_has_a_cause_and_no_figures(wind):
    shifted = wind.assign(speed=wind.speed - 3)
    result = cyl.compare(shifted, models=["MardiaSutton", "WeiSSVM"])
    fit = result["WeiSSVM"]
    assert (fit.status, fit.rank, math.isnan(fit.aic), fit.covariance.empty) == ("notApplicable", None, True, True)
    assert "notApplicable" in repr(result) and fit.cause in repr(fit) and result.tests.p_value.empty
    with pytest.raises(cyl.CylError, match="WeiSSVM"):
        fit.simulate(3)
    with pytest.raises(cyl.CylError, match="no model could be fitted.\nWeiSSVM: ") as caught:
        cyl.compare(shifted, models="WeiSSVM")
    assert caught.value.exit_code == 1


def test_a_result_survives_a_file_and_a_pickle(result, tmp_path):
    result.save(tmp_path / "é.json")
    loaded = cyl.load(tmp_path / "é.json")
    assert loaded == result == pickle.loads(pickle.dumps(result))
    assert loaded.summary().count("WeiSSVM ranks first") == 1 and "\\begin{tabular}" in loaded.summary("latex")
    with pytest.raises(cyl.CylError, match="does not hold the rows"):
        loaded.report()
    with pytest.raises(ValueError, match="must end in .json"):
        result.save(tmp_path / "data.csv")
    (tmp_path / "other.json").write_text("[1]")
    with pytest.raises(cyl.CylError, match="is not the JSON of a comparison"):
        cyl.load(tmp_path / "other.json")


def test_a_notebook_shows_the_report(wind, result, monkeypatch, tmp_path):
    assert "<table" in result._repr_html_()
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    shown = cyl.compare(wind, models=TWO)
    monkeypatch.setenv("CYL_TOOL", "no second run")
    page = shown.report(tmp_path / "wind.html")
    assert len(repr(page)) < 200 and page._repr_html_() is None
    assert "<svg" in page and page == (tmp_path / "wind.html").read_text(encoding="utf-8")
    assert html.unescape(shown._repr_html_().split('srcdoc="')[1].split('"')[0]).replace('<base href="about:srcdoc">', "") == page


def test_no_report_is_drawn_of_a_file_that_has_changed(wind, tmp_path):
    wind.to_csv(tmp_path / "wind.csv")
    result = cyl.compare(tmp_path / "wind.csv", models="JohnsonWehrly")
    wind[1:].to_csv(tmp_path / "wind.csv")
    with pytest.raises(cyl.CylError, match="have changed"):
        result.report()


def test_a_plugins_fit_works_from_another_folder(wind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cyl.run("plugin new", "Mine", output="a, b")
    fit = cyl.compare(wind, plugins="a, b", models="Mine")["Mine"]
    monkeypatch.chdir("/")
    assert fit.density(wind.direction, wind.speed, unit="deg", log=True).sum() == pytest.approx(fit.log_likelihood)
