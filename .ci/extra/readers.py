"""Checks Stagger's files with the programs that its users have. Speaks TAP."""

import contextlib
import json
import os
import subprocess
import tempfile
import traceback
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOLegacy import vtkStructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader

Array = NDArray[np.float64]
SHAPES = {"40": (40,), "40x36": (40, 36), "24x20x22": (24, 20, 22)}


def stagger(arguments: str) -> dict[str, Any]:
    command = [os.environ["STAGGER"], *arguments.split(), "--json", "--overwrite"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def results() -> xr.Dataset:
    return xr.load_dataset("a.nc", decode_times=False)


def skew(cells: Sequence[int], offset: Sequence[float], extra: int = 0) -> list[Array]:
    """The built-in grid's points at `offset` within each cell, indexed [k, j, i]."""
    lines = [(np.arange(n + extra) + within) / n for n, within in zip(cells, offset, strict=False)]
    xi = np.meshgrid(*lines[::-1], indexing="ij")[::-1]
    waves = [np.sin(2 * np.pi * x) / (2 * np.pi) for x in xi]
    if len(cells) == 1:
        return [xi[0] + 0.5 * waves[0]]
    amplitude = np.tan(np.radians(37.5)) if len(cells) == 2 else 0.3
    return [x + amplitude * (sum(waves) - own) for x, own in zip(xi, waves, strict=True)]


def wave(position: Sequence[Array], time: float) -> tuple[Array, Array]:
    """The density of the linear `wave`, and its direction."""
    k = np.array([1.0, -1.0, 1.0][: len(position)])
    phase = np.tensordot(k, np.array(position), 1) - np.linalg.norm(k) * time
    return np.exp(-3.8 * np.sin(np.pi * phase) ** 2), k / np.linalg.norm(k)


def xarray_finds_the_flow() -> None:
    for name, cells in SHAPES.items():
        result = stagger(f"run --grid skew --cells {name} --t-end 0.02 --every 0.01 --output a.nc")
        data = results()
        axes = "xyz"[: len(cells)]
        centres = [data.density[c].values for c in axes]
        assert_allclose(centres, skew(cells, [0.5] * 3), atol=1e-7)
        assert_allclose([data[f"{c}_node"] for c in axes], skew(cells, [0] * 3, 1), atol=1e-15)
        assert_array_equal(data.time, [0, 0.01, 0.02])
        assert_allclose(data.density[0], wave(centres, 0)[0], atol=1e-14)
        exact, direction = wave(centres, 0.02)
        error = np.linalg.norm(data.density[-1] - exact) / np.linalg.norm(exact)
        assert_allclose(error, result["error"], rtol=1e-5)
        for c, along in zip(axes, direction, strict=True):
            assert_allclose(data[f"velocity_{c}"][-1], along * exact, atol=0.01)
        assert_allclose(data.mass, np.exp(-1.9) * np.i0(1.9), rtol=1e-4)
        assert data.energy_drift[-1] == result["energy_drift"]
        assert (data.model, data.method, data.order, data.tol) == ("linear", "auto", 8, 1e-8)


def xarray_finds_the_faces() -> None:
    for name, cells in SHAPES.items():
        stagger(f"grid --grid skew --cells {name} --output g.nc")
        grid = xr.load_dataset("g.nc")
        for a, axis in enumerate("ijk"[: len(cells)]):
            faces = [grid[f"{c}_{axis}face"] for c in "xyz"[: len(cells)]]
            assert_allclose(faces, skew(cells, 0.5 + 0.5 * np.eye(3)[a]), atol=1e-7)


def vtk_finds_the_flow() -> None:
    for name, cells in SHAPES.items():
        outputs = "--output a.nc --output a.vts --output a.vtk"
        stagger(f"run --model euler --tracer --grid skew --cells {name} --t-end 0.01 {outputs}")
        data = results().isel(time=-1)

        def vectors(pattern: str, data: xr.Dataset = data, dim: int = len(cells)) -> Array:
            columns = [data[pattern.format(c)].values.ravel() for c in "xyz"[:dim]]
            return np.stack(columns + [0 * columns[0]] * (3 - dim), axis=1)

        readers = {"a.vtk": vtkStructuredGridReader(), "a.vts": vtkXMLStructuredGridReader()}
        for path, reader in readers.items():
            reader.SetFileName(path)
            reader.Update()
            grid = reader.GetOutput()
            assert grid.GetExtent()[1::2] == (*cells, 0, 0)[:3]
            assert_array_equal(vtk_to_numpy(grid.GetPoints().GetData()), vectors("{}_node"))
            fields = grid.GetCellData()
            assert_array_equal(vtk_to_numpy(fields.GetScalars()), data.density.values.ravel())
            assert_array_equal(vtk_to_numpy(fields.GetVectors()), vectors("velocity_{}"))
            assert_array_equal(vtk_to_numpy(fields.GetArray("tracer")), data.tracer.values.ravel())
            assert grid.GetFieldData().GetArray("TimeValue").GetValue(0) == 0.01
        times = vtkStreamingDemandDrivenPipeline.TIME_STEPS()
        assert readers["a.vts"].GetOutputInformation(0).Get(times) == (0.01,)


def grids_from_numpy_and_xarray_give_the_built_in_error() -> None:
    cells = (8, 10, 6)
    nodes = skew(cells, [0] * 3, 1)
    with open("single.x", "wb") as file:
        np.array(nodes[0].shape[::-1], ">i4").tofile(file)
        np.array(nodes, ">f4").tofile(file)
    grid = xr.Dataset({c: (("k", "j", "i"), x) for c, x in zip("xyz", nodes, strict=True)})
    grid.to_netcdf("double.nc")
    grid["y"] = grid.y.transpose("i", "k", "j")
    grid.astype("f4").to_netcdf("single.nc", format="NETCDF3_64BIT")
    run = "run --model euler --order 4 --t-end 0.1 --dt 0.02 --grid"
    expected = stagger(f"{run} skew --cells 8x10x6")["error"]
    for path, precision in ("single.x", 1e-7), ("single.nc", 1e-7), ("double.nc", 1e-14):
        assert_allclose(stagger(f"{run} {path}")["error"], expected, atol=precision, rtol=0)


def fields_from_xarray_are_read() -> None:
    values = np.random.default_rng(1).uniform(1, 2, (190, 200))  # more than one piece
    flow = xr.Dataset({"density": (("y", "x"), values)})
    flow["u"], flow["v"] = 0 * flow.density + 0.25, 0 * flow.density.T - 0.5
    packed = {"dtype": "i2", "scale_factor": 1e-4, "add_offset": 1.5, "_FillValue": -9999}
    for encoding in {}, {"dtype": "f4"}, packed, {"zlib": True, "chunksizes": (50, 60)}:
        for source in flow, flow.transpose("x", "y"), flow.expand_dims(time=[0.0, 1.0], axis=2):
            if "time" in source.dims and encoding:
                continue
            source.to_netcdf("in.nc", encoding={"density": encoding})
            stagger("run --model compressible --initial in.nc --t-end 0 --output a.nc")
            data = results().isel(time=0)
            stored = xr.load_dataset("in.nc").isel(time=-1, missing_dims="ignore").density
            assert_allclose(data.density, stored.transpose("y", "x"), rtol=1e-15)
            assert_allclose(data.velocity_x, 0.25)
            assert_allclose(data.velocity_y, -0.5)


def the_reference_gives_the_error_of_a_users_data() -> None:
    x, y = np.meshgrid(np.linspace(-1, 2, 25), np.linspace(5, 7, 21))
    np.savetxt("box.xyz", [x.ravel(), y.ravel()], "%.6f", header="25 21", comments="")
    stagger("grid --grid box.xyz --order 4 --output g.nc")
    g = xr.load_dataset("g.nc")
    k = 2 * np.pi * np.array([2 / 3, 1 / 2])
    speed = np.linalg.norm(k)

    def density(where: str, time: float = 0) -> xr.DataArray:
        return np.cos(k[0] * g[f"x{where}"] + k[1] * g[f"y{where}"] - speed * time)

    for places in [""], ["_iface", "_jface"]:
        flow = {f"{u}{p}": k[c] / speed * density(p) for p in places for c, u in enumerate("uv")}
        xr.Dataset({"rho": density(""), **flow}).to_netcdf("in.nc")
        result = stagger("run --grid g.nc --order 4 --initial in.nc --t-end 0.7 --output a.nc")
        exact = density("", 0.7)
        error = np.linalg.norm(results().density[-1] - exact) / np.linalg.norm(exact)
        assert error < 0.01
        assert_allclose(result["error"], error, rtol=1e-9)


def a_picture_shows_cells_where_they_are() -> None:
    """A parallelogram that leans right, dark but for its top left quarter."""
    xi, eta = np.meshgrid(np.linspace(0, 1, 9), np.linspace(0, 1, 9))
    np.savetxt("lean.xyz", [(xi + eta).ravel(), eta.ravel()], header="9 9", comments="")
    density = xr.DataArray(1.0 + ((xi < 0.5) & (eta >= 0.5))[:-1, :-1], dims=("j", "i"))
    xr.Dataset({"density": density, "u": 0 * density, "v": 0 * density}).to_netcdf("in.nc")
    stagger("run --grid lean.xyz --initial in.nc --t-end 0 --output a.png")
    Image.open("a.png").verify()
    pixels = np.asarray(Image.open("a.png").convert("RGB"), dtype=int)
    bright, dark, white = (253, 231, 37), (68, 1, 84), (255, 255, 255)
    expected = {(1, 0.75): bright, (1.5, 0.75): dark, (0.5, 0.25): dark, (0.5, 0.75): white}
    expected |= {(1.5, 0.25): white, (2.09, 0.001): dark, (2.09, 0.995): bright}  # the scale
    for (x, y), colour in expected.items():
        assert_allclose(
            pixels[int(45 + 320 * (1 - y)) - (y < 0.01), int(90 + 320 * x)], colour, atol=8
        )


CHECKS = [
    xarray_finds_the_flow,
    xarray_finds_the_faces,
    vtk_finds_the_flow,
    grids_from_numpy_and_xarray_give_the_built_in_error,
    fields_from_xarray_are_read,
    the_reference_gives_the_error_of_a_users_data,
    a_picture_shows_cells_where_they_are,
]

for number, check in enumerate(CHECKS, 1):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        try:
            check()
            print(f"ok {number} - {check.__name__}")
        except AssertionError:
            print(f"not ok {number} - {check.__name__}")
            traceback.print_exc()
