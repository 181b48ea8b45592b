"""Writes one 12 x 10 field, in a box of 3 x 2.25, into the working folder under the conventions of many codes."""

import json
from pathlib import Path

import h5py
import numpy as np
import scipy.io

from every_format import add_matlab_array, save_matlab_73

x, y = np.arange(12) * 0.25, np.arange(10) * 0.225
X, Y = np.meshgrid(x, y, indexing="ij")
u = np.sin(2 * np.pi * X / 3 + 0.3) + 0.5 * np.cos(2 * np.pi * Y / 2.25 + 1)
run = np.array([u * share for share in (0.2, 0.4, 0.6, 0.8, 1)])
BARE = "This is a netCDF dimension but not a netCDF variable."


def vtk_text(settings):
    fields = "".join(
        f"{name} 1 1 string\n{value}\n" if isinstance(value, str) else f"{name} 1 {np.size(value)} double\n{words(value)}\n"
        for name, value in settings.items()
    )
    return (
        f"# vtk DataFile Version 3.0\nrun\nASCII\nDATASET STRUCTURED_POINTS\nFIELD data {len(settings)}\n{fields}"
        f"DIMENSIONS 12 10 1\nPOINT_DATA 120\nSCALARS u double\n{words(u.T)}\n"
    )


def words(values):
    return " ".join(map(repr, np.ravel(values).astype(float).tolist()))


def in_every_container(name, field=u, **settings):
    np.savez(f"{name}.npz", u=field, **settings)
    np.savez(f"{name}-json.npz", u=field, params=json.dumps(settings))
    as_numpy = {key: value if isinstance(value, str) else np.array(value)[()] for key, value in settings.items()}
    np.savez(f"{name}-pickled.npz", u=field, params=settings if len(settings) % 2 else {**as_numpy, "note": None})
    scipy.io.savemat(f"{name}.mat", {"u": field, "p": settings})
    np.savetxt(f"{name}.txt", field, header=", ".join(f"{key} = {value}" for key, value in settings.items()))
    with h5py.File(f"{name}-attributes.h5", "w") as file:
        file["u"] = field
        file.attrs.update(settings)
    with h5py.File(f"{name}-group.h5", "w") as file:
        file.update({"u": field, **{f"parameters/{key}": value for key, value in settings.items()}})

    def fill(file):
        add_matlab_array(file, "u", field)
        for key, value in settings.items():
            is_text = isinstance(value, str)
            codes = np.array([*value.encode()], "u2") if is_text else np.array(value, float)
            add_matlab_array(file, key, codes, "char" if is_text else "double")

    save_matlab_73(f"{name}-7.3.mat", fill)
    Path(f"{name}.vtk").write_text(vtk_text(settings))


def netcdf(name, values, dimensions, **attributes):
    """Each dimension has its coordinates, or None."""
    with h5py.File(name, "w") as file:
        file.attrs["_NCProperties"] = np.bytes_("version=2")
        file["u"] = values
        file["u"].attrs.update(attributes)
        for axis, side, (label, positions) in zip(file["u"].dims, values.shape, dimensions.items()):
            file[label] = np.zeros(side) if positions is None else positions
            file[label].make_scale(BARE if positions is None else label)
            axis.attach_scale(file[label])


def write_axes():
    netcdf("yx.nc", u.T, {"y": y, "x": x})
    netcdf("bare.nc", u.T, {"ny": None, "nx": None})
    netcdf("time-between.nc", run.transpose(2, 0, 1), {"lat": y, "sim_time": 2.0 ** np.arange(5), "lon": x})
    netcdf("stranger.nc", run.transpose(0, 2, 1), {"tau": np.arange(5.0), "y": y, "x": x})
    with h5py.File("labels.h5", "w") as file:
        file["u"] = run.T
        for axis, label in zip(file["u"].dims, "yxt"):
            axis.label = label
    np.savez("listed.npz", u=run.transpose(0, 2, 1), dims=["t", "y", "x"])
    np.savez("counted.npz", u=run.transpose(0, 2, 1), nx=12, ny=10)
    np.savez("meshgrid.npz", u=np.arange(120).reshape(5, 6, 4), nx=6, ny=5, nz=4, Lx=1, Ly=2, Lz=3)
    with scipy.io.netcdf_file("classic.nc", "w") as file:
        for name, side in ("time", None), ("y", 10), ("x", 12):
            file.createDimension(name, side)
        file.createVariable("time", "i2", ("time",))[:] = np.arange(5)
        packed = file.createVariable("u", "i4", ("time", "y", "x"))
        packed[:], packed.scale_factor = np.round(run.transpose(0, 2, 1) * 2**28), 2.0**-28


def write_fills():
    signed = {"i1": -127, "i2": -32767, "i4": 1 - 2**31, "i8": 2 - 2**63}
    for code, fill in {**signed, "u1": 255, "u2": 65535, "u4": 2**32 - 1, "u8": 2**64 - 2}.items():
        packed = np.round(30 * u + 50).astype(code)
        packed[3:5, 4] = fill
        netcdf(f"fill-{code}.nc", packed, {"x": x, "y": y})
    netcdf("full-range.nc", np.round(255 * (u - u.min()) / np.ptp(u)).astype("u1"), {"x": x, "y": y})
    holed = np.where(u == u.max(), -999, u)
    netcdf("missing.nc", holed, {"x": x, "y": y}, missing_value=[-9999.0, -999.0])
    netcdf("unfinished.nc", np.array([u, 0 * u - 999]), {"t": None, "x": x, "y": y}, _FillValue=-999.0)
    np.savez("missing.npz", u=holed, fill_value=-999)
    np.savez("packed.npz", u=np.round((u - 1) * 1e12), scale_factor=1e-12, add_offset=1)


def write_meshes():
    order = np.random.default_rng(1).permutation(u.size)
    nodes = np.c_[X.ravel(), Y.ravel(), 0 * X.ravel()][order]
    at = np.arange(13 * 11).reshape(13, 11)
    quads = np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], -1).reshape(-1, 4)
    with h5py.File("nodes.h5", "w") as file:
        file.update({"Mesh/mesh/geometry": nodes, "Mesh/mesh/topology": np.zeros((198, 3), int)})
        for time, frame in zip(("0", "0_25", "0_5", "1", "1_5"), run):
            file[f"Function/u/{time}"] = frame.reshape(-1, 1)[order]
    scipy.io.savemat("nodes.mat", {"p": nodes.T[:2], "u": run.reshape(5, -1).T[order]})
    np.savez("cells.npz", points=np.indices(at.shape).reshape(2, -1).T * [0.25, 0.225], cells=quads[order], u=u.ravel()[order])
    netcdf("nodes.nc", u.ravel()[order], {"node": np.arange(u.size)})
    with h5py.File("nodes.nc", "a") as file:
        file.update(x=nodes[:, 0], y=nodes[:, 1])
    np.savez("uneven-nodes.npz", points=nodes**2, u=u.ravel()[order])
    np.savez("slanted.npz", X=X + Y / 2, Y=Y, u=u)
    for name, points, values in (
        ("y-fastest", np.c_[X.ravel(), Y.ravel(), 0 * X.ravel()], u),
        ("shuffled", nodes, u.ravel()[order]),
        ("slanted", np.stack([X - Y / 2, Y * 3**0.5 / 2, 0 * X]).T, u.T),
    ):
        Path(f"{name}.vtk").write_text(
            "# vtk DataFile Version 2.0\nrun\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 12 10 1\n"
            f"POINTS 120 double\n{words(points)}\nPOINT_DATA 120\nSCALARS u double\n{words(values)}\n"
        )


in_every_container("sides", Lx=3, Ly=2.25, periodic=[True, False])
in_every_container("spacings", spacing=[0.25, 0.225], bc_x="periodic", bc_y="Neumann", L=5, gamma=0.6)
in_every_container("angle", lengths=[3, 2.25], angles=120)
in_every_container("lattice", lattice=[[3, 0], [-1.5, 2.598076]])
in_every_container("piece", global_shape=[12, 40], local_start=[0, 10])
in_every_container("fixed", boundary="dirichlet")
write_axes()
write_fills()
write_meshes()
with h5py.File("py-pde.h5", "w") as file:
    grid = {"class": "UnitGrid", "shape": [12, 10], "periodic": [False, True]}
    file.create_dataset("data", data=u).attrs["grid"] = json.dumps(grid)
with h5py.File("two-runs.h5", "w") as file:
    file.update({"a/u": u, "b/u": u, "a/dx": 7, "c/u": u, "c/dx": 0.5})
