"""The tests run the real tool, wherever the package finds it, on rows that they make."""

import math

import numpy as np
import pandas as pd
import pytest

import cyl

TWO = ["WeiSSVM", "JohnsonWehrly"]


def johnson_wehrly(fit, angle, value):
    """The density in closed form."""
    beta, mu, kappa = fit.parameters[["beta", "mu", "kappa"]]
    return beta / (2 * math.pi * math.cosh(kappa)) * np.exp(-beta * value * (1 - math.tanh(kappa) * np.cos(angle - mu)))


@pytest.fixture(scope="session")
def wind():
    random = np.random.default_rng(1)
    angle = random.vonmises(1, 1, 120)
    return pd.DataFrame({"direction": np.degrees(angle) % 360, "speed": random.weibull(2, 120) * (3 + np.cos(angle - 1))})


@pytest.fixture(scope="session")
def result(wind):
    return cyl.compare(wind, angle="direction", value="speed", models=TWO)


@pytest.fixture(scope="session")
def herd():
    """Two animals that rest and travel by turns, with their true states."""
    random = np.random.default_rng(2)
    travels = np.arange(240) // 20 % 2 == 1
    heading = np.cumsum(random.vonmises(0, np.where(travels, 4, 0.5)))
    step = random.weibull(3, 240) * np.where(travels, 20, 1)
    return pd.DataFrame({
        "animal": pd.Categorical(np.repeat(["007", "=Élan"], 120)),
        "when": pd.date_range("2024-03-29", periods=240, freq=pd.Timedelta(hours=1), tz="Europe/Berlin"),
        "x, m": np.cumsum(step * np.cos(heading)) - step * np.cos(heading),
        "y, m": np.cumsum(step * np.sin(heading)) - step * np.sin(heading),
        "travels": travels,
    })
