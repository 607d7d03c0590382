import numpy as np
import pandas as pd
import pytest

import cyl

ONE = "JohnsonWehrly"


@pytest.mark.parametrize("angle, value", [
    (1, 0), ("2", "1"), ("# Richtung, \"wahr\"\n(°)", "--v; $(touch x) 風"), (("wind", "dir"), ("wind", "Dir")), ("", " "),
    ("NA", "1e5"), ("east", "N"), ("W", "NA"),
])
def test_any_label_names_its_column(wind, result, angle, value):
    frame = pd.concat([wind.speed, wind.direction], axis="columns").set_axis([value, angle], axis="columns")
    assert cyl.compare(frame, angle, value, models=ONE).best.log_likelihood == pytest.approx(result[ONE].log_likelihood, rel=1e-12)


def test_a_column_named_as_a_compass_point_keeps_its_name(wind):
    result = cyl.compare(wind.set_axis(["east", "N"], axis="columns"), "east", "N", models=ONE)
    assert (result.data["direction_columns"], result.data["value_column"]) == (["east"], "N")


def test_every_kind_of_missing_cell_stays_missing(wind):
    frame = wind.astype({"direction": object, "speed": "Float64"})
    frame.loc[:2, "direction"] = [None, np.nan, pd.NA]
    frame.loc[2:4, "speed"] = pd.NA
    result = cyl.compare(frame, models=ONE)
    assert (result.data["rows"], result.data["used"]) == (120, 115)
    assert result.best.log_likelihood == pytest.approx(cyl.compare(wind[5:], models=ONE).best.log_likelihood, rel=1e-12)


def test_other_columns_do_no_harm(wind, result):
    frame = wind.assign(remark='a "b",\nc;\td', lists=[[1, 2]] * 120, gap=pd.to_timedelta(range(120), "h"), empty=None, day=pd.NaT)
    other = cyl.compare(frame, "direction", "speed", models=ONE)
    assert other.data["used"] == 120 and other.best.log_likelihood == pytest.approx(result[ONE].log_likelihood, rel=1e-12)


def test_compass_points_and_times_of_day_are_angles(wind):
    quarter = (wind.direction // 90).astype(int)
    expected = cyl.compare(angle=quarter * 90, value=wind.speed.to_numpy(), models=ONE).best.parameters.to_numpy()
    points = pd.Categorical.from_codes(quarter, ["N", "E", "S", "W"])
    clock = (pd.Timestamp("2024-06-01") + pd.to_timedelta(quarter * 6, "h")).dt.tz_localize("Asia/Kolkata")
    for angle in (points, clock):
        assert cyl.compare(wind, angle, "speed", models=ONE).best.parameters.to_numpy() == pytest.approx(expected)


def test_the_index_can_be_the_time(wind):
    frame = wind.astype("float32").set_index(pd.date_range("2024-01-01", periods=120, freq="100ms", name="t"))
    assert cyl.compare(frame.rename_axis(None), models=ONE).data["times"]["columns"] == ["time"]
    assert cyl.compare(frame, time=False, models=ONE).data["times"] is None
    for time in ("t", frame.index, None):
        assert cyl.compare(frame, time=time, models=ONE).data["times"]["step"] == pytest.approx(0.1, abs=1e-3)


def test_a_bad_cell_is_an_error_with_its_line(wind):
    frame = wind.copy()
    frame.loc[3, "speed"] = np.inf
    with pytest.raises(cyl.CylError, match="line 5.*Line 2 is the frame's first row") as caught:
        cyl.compare(frame)
    assert caught.value.exit_code == 2


@pytest.mark.parametrize("flags, kind, message", [
    ({"angle": "directoin"}, cyl.CylError, "Did you mean 'direction'"),
    ({"rank_bye": "bic"}, cyl.CylError, "no keyword rank_bye.*Did you mean rank_by?"),
    ({"angle": 1}, KeyError, "no column 1"),
    ({"angle": [1.0, 2.0]}, ValueError, "angle has 2 rows"),
    ({"angle": pd.Series(range(120), range(1, 121))}, ValueError, "another index"),
    ({"decimal": "comma"}, ValueError, "decimal is for files"),
])
def test_a_wrong_call_says_what_is_wrong(wind, flags, kind, message):
    with pytest.raises(kind, match=message):
        cyl.compare(wind, **flags)


def test_an_array_is_not_taken_for_the_data(wind):
    with pytest.raises(TypeError, match="For arrays, write angle="):
        cyl.compare(wind.direction.to_numpy(), wind.speed.to_numpy())


def test_a_files_name_passes_through_no_shell(wind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "-é $(touch x); *.csv"
    wind.to_csv(name, index=False)
    assert cyl.compare(name, 1, 2, models=ONE).data["used"] == 120
    assert [path.name for path in tmp_path.iterdir()] == [name]
