"""Writes calm.nc, still water over a sloping bottom; and swell.csv, the wave that comes in."""

import numpy as np
import xarray as xr

grid = xr.load_dataset("grid.nc")
x, y = grid.x.to_numpy(), grid.y.to_numpy()

# The water is 12 m deep at the mouth, and about 5 m at the quay.
bottom = -12 + 7 * np.arctan2(x, 800 - y) / 1.3
fields = {"bottom": bottom, "surface": np.zeros_like(bottom)}
calm = xr.Dataset({name: (("j", "i"), values, {"units": "m"}) for name, values in fields.items()})
calm.to_netcdf("calm.nc")

# Waves of 30 s, which grow to an amplitude of 2 cm.
time = np.arange(0, 301.0)
height = 0.02 * np.tanh(time / 20) ** 2 * np.sin(2 * np.pi * time / 30)
np.savetxt("swell.csv", np.c_[time, height], delimiter=",", header="time,height", comments="")
