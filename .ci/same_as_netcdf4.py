"""Holds the NetCDF reader against the netCDF4 library, which writes each file and decodes it again.

Usage: same_as_netcdf4.py CYL FOLDER
"""

import csv
import subprocess
import sys
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

FORMATS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"]
HOURS, LATITUDES, LONGITUDES = 61, [54.5, 54.25, 54.0], [358.5, 359.5, 0.5, 1.5, 2.5]
random = np.random.default_rng(1)


def grid(data: Any, order: tuple[str, ...], units: str, calendar: str, **storage: Any) -> None:
    """Packed speeds and floating directions, with fills, invalid values and a short variable."""
    data.createDimension("time", None if order[0] == "time" else HOURS)
    times = data.createVariable("time", "f8", ("time",))
    times.units, times.calendar = units, calendar
    times[:] = 730_000 + np.arange(HOURS) / (24 if units.startswith("days") else 1)
    for name, values in (("lat", LATITUDES), ("lon", LONGITUDES)):
        data.createDimension(name, len(values))
        data.createVariable(name, "f4", (name,))[:] = values
    shape = [HOURS if name == "time" else len(data.dimensions[name]) for name in order]
    speed = data.createVariable("speed", "i2", order, fill_value=-32000, **storage)
    speed.scale_factor, speed.add_offset, speed.valid_max = 0.001, 20.0, np.int16(-4000)
    speed[:] = np.ma.masked_where(random.random(shape) < 0.1, 0.5 + 8 * random.weibull(2, shape))
    direction = data.createVariable("direction", "f4", order, **storage)
    direction.units, direction.missing_value = "degree", np.float32(-1)
    written = tuple(slice(HOURS - 5 if name == "time" else None) for name in order)
    direction[written] = np.where(random.random(shape) < 0.1, -1, 360 * random.random(shape))[written]


def expected(path: Path) -> dict[tuple[float, float, str], tuple[float, float]]:
    with netCDF4.Dataset(path) as data:
        times = netCDF4.num2date(data["time"][:], data["time"].units, data["time"].calendar)
        # A fraction of a day may fall just short of its minute.
        late = [time.change_calendar("proleptic_gregorian") + timedelta(seconds=1) for time in times]
        stamps = [time.isoformat()[:16] for time in late]
        axes = [data["speed"].dimensions.index(name) for name in ("lat", "lon", "time")]
        speed, direction = (data[name][:].transpose(axes) for name in ("speed", "direction"))
    usable = ~(np.ma.getmaskarray(speed) | np.ma.getmaskarray(direction))
    return {
        (LATITUDES[row], LONGITUDES[column], stamps[hour]): (
            float(np.radians(direction[row, column, hour])), float(speed[row, column, hour]))
        for row, column, hour in zip(*np.nonzero(usable))
    }


def read(cyl: str, path: Path) -> dict[tuple[float, float, str], tuple[float, float]]:
    lines = path.with_suffix(".csv")
    subprocess.run(
        [cyl, "batch", path, "--by", "lat,lon", "--models", "JohnsonWehrly", "--out", path.with_suffix(""),
         "--residuals", lines], check=True, stdout=subprocess.DEVNULL)
    with lines.open(encoding="utf-8") as file:
        return {
            (float(row["lat"]), float(row["lon"]), row["time"][:16]): (float(row["angle"]), float(row["value"]))
            for row in csv.DictReader(file) if not row["setAside"]
        }


def main(cyl: str, folder: Path) -> None:
    usual = ("time", "lat", "lon")
    cases: list[tuple[str, Callable[[Any], None]]] = [
        *((form, lambda data: grid(data, usual, "hours since 1900-1-1 00:00:0.0", "gregorian")) for form in FORMATS),
        ("NETCDF3_CLASSIC", lambda data: grid(data, ("lon", "lat", "time"), "days since 1-1-1", "standard")),
        ("NETCDF3_CLASSIC", lambda data: grid(data, usual, "hours since 1900-01-01 06:30 -06:00", "julian")),
        ("NETCDF4", lambda data: grid(
            data, ("lat", "time", "lon"), "minutes since 2000-01-01T00:00:00Z", "proleptic_gregorian",
            zlib=True, shuffle=True, fletcher32=True, chunksizes=(2, 16, 3))),
        ("NETCDF4", lambda data: grid(
            data, usual, "hours since 1900-01-01", "standard", zlib=True, chunksizes=(HOURS, 3, 5))),
        ("NETCDF4", lambda data: grid(data, usual, "hours since 1900-01-01", "standard", chunksizes=(1, 1, 1))),
    ]
    for number, (form, write) in enumerate(cases):
        path = folder / f"case{number}.nc"
        with netCDF4.Dataset(path, "w", format=form) as data:
            write(data)
        theirs, ours = expected(path), read(cyl, path)
        if theirs.keys() != ours.keys():
            sys.exit(f"{path} ({form}): the rows differ, such as {sorted(theirs.keys() ^ ours.keys())[:2]}")
        np.testing.assert_allclose([ours[key] for key in theirs], list(theirs.values()), rtol=1e-6, err_msg=str(path))
    print(f"{len(cases)} files are read as netCDF4 reads them")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
