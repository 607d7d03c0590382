import os
import signal
import subprocess
import sys
import threading

import pytest

import cyl


def test_a_missing_tool_says_how_to_get_it(monkeypatch):
    real = cyl.find_tool()
    monkeypatch.delenv("CYL_TOOL", raising=False)
    monkeypatch.setitem(sys.modules, "cyl_tool", None)
    monkeypatch.setenv("PATH", os.path.dirname(real))
    assert cyl.find_tool() == real
    monkeypatch.setenv("PATH", "")
    with pytest.raises(cyl.ToolNotFoundError, match="was not found. Install the wheel"):
        cyl.run("models")
    monkeypatch.setenv("CYL_TOOL", "absent")
    with pytest.raises(cyl.ToolNotFoundError, match="CYL_TOOL names absent"):
        cyl.find_tool()
    try:
        cyl.set_tool(os.path.dirname(real))
        assert cyl.find_tool() == real
    finally:
        cyl.set_tool(None)


def test_a_plugins_problem_is_one_warning(tmp_path):
    (tmp_path / "Broken.cs").write_text("class {")
    with pytest.warns(cyl.CylWarning, match="does not compile:\n.*Identifier expected"):
        cyl.run("simulate", model="JohnsonWehrly", parameters={"beta": 1, "mu": 0, "kappa": 1}, n=1, plugins=tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="It sends a POSIX signal.")
def test_an_interrupt_stops_the_tool(wind, monkeypatch):
    started = []

    class Interrupted(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)
            threading.Timer(0.5, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()

    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            cyl.compare(wind, bootstrap=100000)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert started[0].returncode not in (None, 0)
