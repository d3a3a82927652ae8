import ctypes
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._axes import AXES, from_x
from ._grid import Array, Grid, Shape, as_field, real_array
from ._library import Handle, names, number

if TYPE_CHECKING:
    import xarray
    from scipy.sparse.linalg import LinearOperator

Field = ArrayLike | Callable[..., ArrayLike]
VELOCITIES = "uvw"
SIDES = ("low", "high")
WAVE_FUNCTION = ctypes.CFUNCTYPE(
    ctypes.c_double, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_double
)


def _configure(model: str, settings: dict[str, float | str]) -> Handle:
    config = Handle("config", number("model", model))
    defaults = {} if settings.get("dt") else {"method": "auto"}  # as in the command
    for name, value in (defaults | settings).items():
        if name == "equation":
            config("set_equation", str(value).encode())
        elif name == "method":
            config("set", number("setting", name), number("method", str(value)))
        else:
            config("set", number("setting", name), float(as_field(name, value, (1,))[0]))
    return config


def _box(cells: int | Sequence[int], length: float | Sequence[float]) -> list[Array]:
    counts = real_array("cells", cells).ravel()[::-1]
    if counts.dtype.kind not in "iu" or not 1 <= len(counts) <= len(AXES) or counts.min() < 1:
        raise ValueError(f"cells must be 1 to 3 positive integers, not {cells!r}")
    lengths = from_x("length", length, len(counts))
    return [np.linspace(0.0, end, n + 1) for end, n in zip(lengths, counts, strict=True)]


class Solver:
    """A model on a grid: "linear", "compressible", "shallow-water" or "euler".

    The grid is a box of `cells` and `length`, or has the nodes `x`, `y` and `z`, with both ends of
    every axis. Tuples and arrays have x as their last index. An end is "periodic", "wall", "open",
    or a pair such as "open:wall". The `settings` are those of the C library in lower case, such as
    c, g, coriolis, tolerance, method and relax.
    """

    __module__ = "stagger"

    def __init__(
        self,
        model: str,
        *,
        cells: int | Sequence[int] | None = None,
        length: float | Sequence[float] | None = None,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        ends: str | Sequence[str] = "periodic",
        order: int | None = None,
        bottom: Field | None = None,
        **settings: float | str,
    ) -> None:
        has_nodes = any(each is not None for each in (x, y, z))
        if has_nodes == (cells is not None) or (has_nodes and length is not None):
            raise TypeError("give either cells and a length, or the nodes x, y and z")
        config = _configure(model, settings)
        nodes = (x, y, z) if cells is None else _box(cells, 1.0 if length is None else length)
        self._grid = Grid.of_nodes(nodes, ends, order)
        self._bottom = None if bottom is None else self._field("bottom", bottom).copy()
        if self._bottom is not None:
            self._grid.handle("set_bottom", self._bottom)
        self._solver = Handle("solver", self._grid.handle, config)
        self._has_tracer = bool(settings.get("tracer"))
        self._model = names("model")[number("model", model)].replace("_", "-")
        self._wave: object = None
        self._wave_faults: list[BaseException] = []

    def __repr__(self) -> str:
        return f"<stagger.Solver {self._model}, cells={self.cells}, order={self.order}>"

    @property
    def cells(self) -> Shape:
        return self._grid.shape()

    @property
    def order(self) -> int:
        return self._grid.order

    @property
    def time(self) -> float:
        return float(self._solver("time"))

    def positions(self, where: str = "centres") -> dict[str, Array]:
        """x, y and z of the "centres", "nodes", "faces_x", "faces_y" or "faces_z"."""
        return dict(zip(AXES, self._grid.positions(where), strict=False))

    def volumes(self, where: str = "centres") -> Array:
        """The integration weights of the centres or faces, in which the operators are adjoint."""
        volumes = np.empty(self._grid.shape(where))
        self._solver("volumes", self._grid.location(where), volumes)
        return volumes

    def frames(self, faces: str) -> dict[str, Array]:
        """x, y and z of the unit vector along which the unknown on these faces is taken."""
        frames = np.empty((self._grid.dim, *self._grid.shape(faces)))
        self._solver("frames", self._grid.location(faces), frames)
        return dict(zip(AXES, frames, strict=False))

    def _field(self, name: str, given: Field, where: str = "centres") -> Array:
        values = given(*self._grid.positions(where)) if callable(given) else given
        return as_field(name, values, self._grid.shape(where))

    def set_flow(
        self,
        density: Field,
        *,
        u: Field | None = None,
        v: Field | None = None,
        w: Field | None = None,
        tracer: Field | None = None,
    ) -> None:
        """Starts a run at time 0, from the density (or depth) and the Cartesian velocity.

        Each is a number, an array at the centres, or a function of x, y and z. Functions give the
        velocity on its own faces, with no interpolation. What is left out is 0.
        """
        dim = self._grid.dim
        if any(each is not None for each in (u, v, w)[dim:]):
            raise TypeError(f"a {dim}D flow has only the velocity {', '.join(VELOCITIES[:dim])}")
        if tracer is not None and not self._has_tracer:
            raise TypeError("a tracer needs a Solver with tracer=True")
        parts = [0.0 if each is None else each for each in (u, v, w)[:dim]]
        at_faces = all(callable(each) or np.ndim(each) == 0 for each in parts)
        velocity = [
            self._field(name, each, where).ravel()
            for where in (self._grid.faces() if at_faces else ["centres"])
            for name, each in zip(VELOCITIES, parts, strict=False)
        ]
        self._solver(
            "set_flow",
            self._field("density", density),
            number("placement", "velocity_at_faces" if at_faces else "velocity_at_centres"),
            np.concatenate(velocity),
            self._field("tracer", 0.0 if tracer is None else tracer) if self._has_tracer else None,
        )

    def flow(self) -> dict[str, Array]:
        """The density, u, v, w and tracer at the centres, as far as there are any."""
        density, velocity = np.empty(self.cells), np.empty((self._grid.dim, *self.cells))
        tracer = np.empty(self.cells) if self._has_tracer else None
        self._solver("get_flow", density, velocity, tracer)
        flow = {"density": density, **dict(zip(VELOCITIES, velocity, strict=False))}
        return flow if tracer is None else flow | {"tracer": tracer}

    def _state_places(self) -> dict[str, str]:
        places = {"density": "centres", **{faces: faces for faces in self._grid.faces()}}
        return places | {"tracer": "centres"} if self._has_tracer else places

    @property
    def state(self) -> Array:
        """A read-only copy of the scheme's unknowns, as one vector. Setting it starts a run."""
        state = np.empty(int(self._solver("state_size")))
        self._solver("get_state", state)
        state.flags.writeable = False
        return state

    @state.setter
    def state(self, values: ArrayLike) -> None:
        self._solver("set_state", as_field("state", values, (int(self._solver("state_size")),)))

    def unpack(self, state: ArrayLike) -> dict[str, NDArray[Any]]:
        """Views of the fields in a state or a rate: density, faces_x, ... and tracer."""
        vector, places = np.asarray(state), self._state_places()
        ends = np.cumsum([self._grid.size([where]) for where in places.values()])
        if vector.shape != (ends[-1],):
            raise ValueError(f"state has shape {vector.shape}, and the grid needs ({ends[-1]},)")
        parts = zip(places.items(), np.split(vector, ends[:-1]), strict=True)
        return {name: part.reshape(self._grid.shape(where)) for (name, where), part in parts}

    def set_outside(self, axis: str, side: str, level: float, discharge: float = 0.0) -> None:
        """The level and outward discharge beyond an open side, such as ("x", "low")."""
        if axis not in tuple(AXES) or side not in SIDES:
            raise ValueError(f"a side is 'x', 'y' or 'z' and 'low' or 'high', not {(axis, side)}")
        self._solver("set_outside", AXES.index(axis), SIDES.index(side), level, discharge)

    def set_wave(self, height: Callable[[float, str, str], float]) -> None:
        """The height(time, axis, side) of the wave that comes in at each open side."""
        faults = self._wave_faults

        def wave(context: int, axis: int, side: int, time: float) -> float:
            try:
                return float(height(time, AXES[axis], SIDES[side]))
            except BaseException as fault:  # it cannot pass through C, so the NaN stops the step
                faults.append(fault)
                return math.nan

        with self._solver.lock:
            callback = WAVE_FUNCTION(wave)
            self._solver("set_wave", callback, None)
            self._wave = callback

    def _evaluating(self, name: str, *arguments: object) -> None:
        """A call that may reach the user's wave function."""
        try:
            self._solver(name, *arguments)
        finally:
            faults, self._wave_faults[:] = self._wave_faults[:], []
            if faults:
                raise faults[0] from None

    def step(self, until: float) -> None:
        """Takes one step, which lands on that time if it is within reach."""
        self._evaluating("step", float(until))

    def advance(self, until: float) -> None:
        """Steps to that time. After a failure or Ctrl-C, the last good state remains."""
        self.step(until)
        while self.time < until:
            self.step(until)

    def measure(self, quantity: str) -> float:
        """One of the C library's quantities in lower case, such as "energy_drift" or "steps"."""
        value = np.empty(1)
        self._solver("measure", number("quantity", quantity), value)
        return float(value[0])

    def totals(self) -> dict[str, float]:
        """Mass, momentum, energy and tracer, and their drifts, which are NaN if not conserved."""
        kinds = ("mass", "momentum", "energy") + ("tracer",) * self._has_tracer
        absent = [f"momentum_{axis}" for axis in AXES[self._grid.dim :]]
        wanted = [name for name in names("quantity") if name.startswith(kinds)]
        return {name: self.measure(name) for name in wanted if name not in absent}

    def probe(self, *position: float) -> dict[str, float]:
        """The flow at the point x, y, z, interpolated at full order."""
        if len(position) != self._grid.dim:
            raise TypeError(f"a point has {self._grid.dim} coordinates here, not {len(position)}")
        point, index, flow = np.zeros(3), np.zeros(3), np.zeros(5)
        point[: len(position)] = position
        self._grid.handle("locate", point, index)
        self._solver("probe", 1, index, flow, None)
        values = dict(zip(("density", *VELOCITIES, "tracer"), flow.tolist(), strict=True))
        kept = ["density", *VELOCITIES[: len(position)]] + ["tracer"] * self._has_tracer
        return {name: values[name] for name in kept}

    def to_xarray(self) -> "xarray.Dataset":
        """The flow at the centres, with its coordinates and time, and the totals as attributes."""
        import xarray

        positions, fields = self.positions(), self.flow()
        dim = len(positions)
        if self._bottom is not None:
            fields["bottom"] = self._bottom.copy()
        if self._model == "shallow-water":
            fields = {"depth": fields.pop("density"), **fields}
            fields["surface"] = fields["depth"] + fields.get("bottom", 0.0)
        coordinates: dict[str, Any] = {"time": self.time}
        is_uniform = self._grid.handle("is_uniform")
        dimensions = tuple(reversed((AXES if is_uniform else "ijk")[:dim]))
        for axis, (name, values) in enumerate(positions.items()):
            line = tuple(slice(None) if a == axis else 0 for a in reversed(range(dim)))
            coordinates[name] = (name, values[line]) if is_uniform else (dimensions, values)
        return xarray.Dataset(
            {name: (dimensions, values) for name, values in fields.items()},
            coordinates,
            {"model": self._model, "order": self.order, **self.totals()},
        )

    def _operator_places(self, name: str) -> tuple[list[str], list[str]]:
        """Of the input, and of the output."""
        faces, centres = self._grid.faces(), ["centres"]
        state = list(self._state_places().values())
        return {
            "rate": (state, state),
            "advec": (faces, faces),
            **dict.fromkeys(("div", "divr", "advec_scalar"), (faces, centres)),
            **dict.fromkeys(("grad", "rgrad", "interp"), (centres, faces)),
        }[names("operator")[number("operator", name)]]

    def apply(self, name: str, vector: ArrayLike) -> Array:
        """An operator of the C library, such as "rate" or "div", on fields one after another."""
        inputs, outputs = (self._grid.size(places) for places in self._operator_places(name))
        values, result = as_field("vector", vector, (inputs,)), np.empty(outputs)
        self._evaluating("apply", number("operator", name), values, result)
        return result

    def operator(self, name: str) -> "LinearOperator[np.float64]":
        """The same as a SciPy LinearOperator, with its transpose where the method gives one."""
        from scipy.sparse.linalg import LinearOperator

        inputs, outputs = self._operator_places(name)
        if name.lower() == "rate" and self._model != "linear":
            raise ValueError(f"the rate of {self._model} is not linear; use apply('rate', state)")
        shape = self._grid.size(outputs), self._grid.size(inputs)
        partner = {"div": "grad", "grad": "div", "divr": "rgrad", "rgrad": "divr"}.get(name.lower())
        # What comes in through an open side does not depend on the argument.
        offset = self.apply(name, 0.0)

        def forward(vector: ArrayLike) -> NDArray[Any]:
            return _on_parts(lambda part: self.apply(name, part) - offset, vector)

        if partner is None:
            return LinearOperator(shape, matvec=forward, dtype=np.float64)
        before, after = (
            np.concatenate([self.volumes(where).ravel() for where in places])
            for places in (outputs, inputs)
        )

        def backward(vector: ArrayLike) -> NDArray[Any]:
            return _on_parts(lambda part: -after * self.apply(partner, part / before), vector)

        return LinearOperator(shape, matvec=forward, rmatvec=backward, dtype=np.float64)


def _on_parts(linear: Callable[[Array], Array], vector: ArrayLike) -> NDArray[Any]:
    """A real linear map, on a real or complex vector or column."""
    flat = np.asarray(vector).ravel()
    return linear(flat.real) + 1j * linear(flat.imag) if np.iscomplexobj(flat) else linear(flat)
