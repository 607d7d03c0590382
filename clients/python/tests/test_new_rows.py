import math
import statistics

import matplotlib
import numpy as np
import pandas as pd
import pytest
from conftest import johnson_wehrly

import cyl
from cyl._wording import in_keywords

matplotlib.use("agg")


@pytest.fixture(scope="module")
def warm(wind):
    """Each degree multiplies the speed by exp 0.1."""
    temp = np.tile([0.0, 5, 10], 40)
    return wind.assign(temp=temp, site=np.repeat(["north", "south"], 60), speed=wind.speed * np.exp(0.1 * temp))


@pytest.fixture(scope="module")
def regression(warm):
    return cyl.compare(warm, "direction", "speed", models="JohnsonWehrly", covariates="value ~ temp + site")


def test_the_version_is_the_tools():
    assert cyl.__version__ == cyl.run("", version=True).strip()


def test_a_frame_is_read_by_the_fits_columns_and_unit(result):
    fit = result["JohnsonWehrly"]
    beta, mu, kappa = fit.parameters
    rows = pd.DataFrame({"speed": [9.0, 9, 9], "direction": [2, np.nan, 5]}, index=list("abc"))
    mean = 1 / (beta * (1 - math.tanh(kappa) * np.cos(np.radians(rows.direction) - mu)))
    pd.testing.assert_series_equal(fit.predict(rows)["mean"], mean, check_names=False)
    assert fit.predict(rows[["speed"]]).mean_direction["c"] == pytest.approx(mu)
    with pytest.raises(cyl.CylError, match="direction and speed"):
        fit.predict(pd.DataFrame({"other": [1.0]}))


def test_residuals_are_of_the_fitted_rows_or_of_new_ones(wind, result):
    fit = result["JohnsonWehrly"]
    logs = np.log(johnson_wehrly(fit, np.radians(wind.direction), wind.speed))
    pd.testing.assert_series_equal(fit.residuals().log_density, logs, check_names=False)
    assert result.residuals().log_density.sum() == pytest.approx(result.best.log_likelihood)
    few = wind[wind.direction < 20]
    assert result.score(few)["JohnsonWehrly"].log_likelihood == pytest.approx(logs[few.index].sum())
    assert fit.residuals(few).index.equals(few.index) and "scored" in repr(result.score(few))


def test_covariates_arrive_as_frames(regression):
    fit = regression.best
    slope = fit.parameters["value~temp"]
    assert list(regression.terms.term) == ["temp", "site"] and regression.terms.p_value[0] < 0.01
    assert fit.effects.estimate[1] == pytest.approx(math.exp(fit.parameters.iloc[-1]))
    assert not any(name.startswith(("terms", "design")) for name in regression.ranking)
    rows = pd.DataFrame({"temp": [0, 10, None], "site": "north"})
    for table in (fit.predict(rows), fit.predict(rows.assign(direction=30)), fit.predict(given=rows[:2]).set_index("quantity")):
        means = table["mean"] if "mean" in table else table.estimate["mean"]
        assert means.iloc[1] / means.iloc[0] == pytest.approx(math.exp(10 * slope))
    assert fit.predict(30, unit="deg", given={"temp": 10, "site": "north"})["mean"][0] == pytest.approx(
        fit.predict(rows.assign(direction=30))["mean"][1])
    assert list(fit.simulate(given=rows[:2]).temp) == [0, 10] and "Wald tests" in fit.summary()


def test_intervals_of_another_level_come_from_the_tool(result):
    mu = result.best.estimates.loc["mu"]
    reach = statistics.NormalDist().inv_cdf(0.95) * mu.standard_error
    assert list(result.best.conf_int(0.9).loc["mu"]) == pytest.approx([mu.estimate - reach, mu.estimate + reach])


def test_where_and_rounded_take_their_natural_forms(warm):
    result = cyl.compare(warm.round(), "direction", "speed", where={"site": "north", "temp": [0, 5]}, rounded=True, models="JohnsonWehrly")
    assert (result.data["rows"], result.data["rounding"]["valueStep"]) == (40, 1)


def test_a_density_is_at_the_covariates_means_unless_they_are_given(regression):
    fit = regression.best
    assert fit.density(1, 4) == pytest.approx(fit.density(1, 4, given={"temp": 5}))
    assert fit.density(1, 4) != pytest.approx(fit.density(1, 4, given={"temp": 0}))
    assert "means" in fit.plot().get_title()


def test_plots_hold_the_rows(wind, result):
    assert result.plot().lines[0].get_xdata() == pytest.approx(wind.direction.to_numpy())
    assert len(result.plot("residuals").lines[0].get_ydata()) == len(wind)


@pytest.mark.parametrize("text, expected", [
    ("Pass --unit deg, rad or hours.", 'Pass unit="deg", rad or hours.'),
    ("--missing overrides this. Try --profile and --rank-by aicc.", 'missing=... overrides this. Try profile=True and rank_by="aicc".'),
    ("pass --track x,y --id animal --bootstrap 999.", 'pass track=["x", "y"] id="animal" bootstrap=999.'),
    ("with --angle and --value, or --auto --every 4h", 'with angle=... and value=..., or auto=True every="4h"'),
])
def test_messages_name_keywords(text, expected):
    assert in_keywords(text) == expected
