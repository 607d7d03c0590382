import gc
import os
import pickle

import numpy as np
import pytest
from conftest import TWO

import cyl

NAMES = ["007", "=Élan", "NA", "tiny"]


def test_groups_keep_their_names_and_a_failed_one_is_a_warning(wind):
    frame = wind.assign(site=np.repeat(NAMES, [40, 40, 38, 2]))
    with pytest.warns(cyl.CylWarning) as caught:
        batch = cyl.batch(frame, by="site", models=TWO)
    texts = {each.message.code: each.message.text for each in caught}
    assert texts["itemsFailed"].startswith("1 of 4 items failed. The first: tiny") and texts["smallSample"].startswith("In 3 of 3 items")
    assert list(batch.item_table.item) == NAMES and list(batch) == NAMES[:3]
    assert batch["=Élan"].best.aic == batch.ranking.aic[2] == cyl.compare(wind[40:80], models=TWO).best.aic
    assert batch.standings.wins.sum() == 3 and len(batch.tests) == 3 and len(batch.estimates) == 24
    assert "<svg" in batch.report() and "Standings" in repr(batch)
    folder = batch.folder
    del batch
    gc.collect()
    assert not os.path.exists(folder)


def test_shards_of_files_merge_and_warn_of_mixed_units(wind, tmp_path):
    files = [tmp_path / "a.csv", tmp_path / "b.csv"]
    wind.to_csv(files[0])
    wind.assign(direction=np.radians(wind.direction)).to_csv(files[1])
    cyl.batch(files, models=TWO, out=tmp_path / "out", shard="1/2")
    with pytest.raises(cyl.CylError, match="shard 2/2"):
        cyl.merge(tmp_path / "out")
    cyl.batch(files, models=TWO, out=tmp_path / "out", shard="2/2")
    with pytest.warns(cyl.CylWarning, match="radians in 1 item and degrees in 1 item. Check angleUnit in items.csv, or give unit=....$"):
        batch = cyl.merge(tmp_path / "out")
    assert batch["a.csv"].best.aic == pytest.approx(batch["b.csv"].best.aic)


def test_a_batch_by_two_columns_outlives_its_folder_in_a_pickle(wind):
    frame = wind.assign(site=np.repeat([7, 8], 60), height=np.tile([10, 80], 60))
    saved = pickle.dumps(cyl.batch(frame, by=["site", "height"], models=TWO, residuals=True))
    gc.collect()
    batch = pickle.loads(saved)
    assert batch.item_table[["site", "height"]].to_numpy().tolist() == [[7, 10], [7, 80], [8, 10], [8, 80]]
    own = batch.residuals().groupby(["site", "height"]).log_density.sum()
    assert own[8, 10] == pytest.approx(batch["8, 10"].best.log_likelihood) and "<svg" in batch.report()


def test_a_frames_batch_resumes_and_gives_states(herd, tmp_path):
    flags = {"by": "animal", "track": ["x, m", "y, m"], "models": "JohnsonWehrly:hmm2", "out": tmp_path}
    cyl.batch(herd, **flags)
    saved = {path: path.stat().st_mtime_ns for path in (tmp_path / "items").iterdir()}
    states = cyl.batch(herd, states=True, **flags).states()
    assert len(saved) == 2 and saved == {path: path.stat().st_mtime_ns for path in saved}
    assert list(states.item) == list(herd.animal) and set(states.state.dropna()) == {1, 2}
