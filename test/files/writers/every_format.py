"""Writes one field in every format and encoding that import reads, with NumPy, SciPy, h5py and VTK.

    python3 -B every_format.py FIELD.npy 1.5,1,0.75 FOLDER

FOLDER/manifest.json lists each file with the name of the field's array in it, and where the format puts the samples:
"points" at i h, "cells" at (i + 1/2) h, or null if it does not say. No end is repeated.
"""

import gzip
import itertools
import json
import sys
from pathlib import Path

import h5py
import numpy as np
import scipy.io

import vtk_grids


def save_matlab_73(path, fill):
    """As MATLAB lays it out: a header in the user block, and a class on each array."""
    with h5py.File(path, "w", userblock_size=512) as file:
        fill(file)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def add_matlab_array(group, name, values, matlab_class="double"):
    dataset = group.create_dataset(name, data=np.atleast_2d(values).T, compression="gzip")
    dataset.attrs["MATLAB_class"] = np.bytes_(matlab_class)
    return dataset


def py_pde_attributes(shape, lengths):
    grid = {"bounds": [[0, side] for side in lengths], "shape": list(shape), "class": "CartesianGrid"}
    return {"class": json.dumps("ScalarField"), "grid": json.dumps(grid)}


def write_numpy(u, new):
    for (order, code), layout in itertools.product({"little": "<f8", "big": ">f8"}.items(), "CF"):
        np.save(new(f"{order}-{layout}.npy", ""), np.array(u, code, order=layout))
    with open(new("version-3.npy", ""), "wb") as file:
        np.lib.format.write_array(file, u, version=(3, 0))
    with gzip.open(new("packed.npy.gz", ""), "wb") as file:
        np.save(file, u)
    np.savez(new("stored.npz"), u=u, time=2.5)
    np.savez_compressed(new("compressed.npz"), time=2.5, u=np.asfortranarray(u))


def write_matlab(u, new):
    if u.ndim <= 2:
        scipy.io.savemat(new("version-4.mat"), {"time": 2.5, "u": u}, format="4")
    scipy.io.savemat(new("version-6.mat"), {"time": 2.5, "u": u})
    scipy.io.savemat(new("version-7.mat"), {"time": 2.5, "u": u}, do_compression=True)
    scipy.io.savemat(new("struct.mat", "run.last.u"), {"run": {"time": 2.5, "last": {"u": u}}}, do_compression=True)
    save_matlab_73(new("version-7.3.mat"), lambda file: add_matlab_array(file, "u", u))


def write_hdf5(u, lengths, new):
    variants = {
        "plain": ({}, {}),
        "big-endian": ({}, {"dtype": ">f8"}),
        "gzip": ({}, {"compression": "gzip", "shuffle": True, "fletcher32": True, "chunks": (3,) * u.ndim}),
        "user-block": ({"userblock_size": 2048}, {}),
        "latest": ({"libver": "latest"}, {"maxshape": (None,) * u.ndim}),
    }
    for name, (of_file, of_dataset) in variants.items():
        with h5py.File(new(f"{name}.h5", "fields/u"), "w", **of_file) as file:
            file.create_dataset("fields/u", data=u, **of_dataset)
    with h5py.File(new("scales.h5", samples="points"), "w") as file:
        file["u"] = u
        for axis, name, side, length in zip(file["u"].dims, "xyzw", u.shape, lengths):
            file[name] = np.arange(side) * length / side
            file[name].make_scale(name)
            axis.attach_scale(file[name])
    with h5py.File(new("py-pde.h5", "data", "cells" if u.ndim <= 3 else None), "w") as file:
        file.create_dataset("data", data=u).attrs.update(py_pde_attributes(u.shape, lengths))


def write_vtk(u, lengths, new):
    for samples, (extension, build) in itertools.product(("points", "cells"), vtk_grids.BUILDERS.items()):
        grid = build(u, lengths, samples == "cells")
        # The encodings do not depend on the kind of grid, so only images go through them all.
        encodings = vtk_grids.ENCODINGS if extension == "vti" else ("ascii", "raw-zlib")
        for encoding in encodings:
            vtk_grids.save_xml(grid, new(f"{samples}-{encoding}.{extension}", samples=samples), encoding)
        for encoding in "binary-zlib", "raw":
            path = new(f"{samples}-{encoding}-big-64.{extension}", samples=samples)
            vtk_grids.save_xml(grid, path, encoding, is_big=True, is_wide=True)
        # VTK cannot crop the cells of a flat grid.
        if u.ndim == 3:
            vtk_grids.save_xml(grid, new(f"{samples}-pieces.{extension}", samples=samples), "raw", pieces=3)
        for encoding, version in ("ascii", 51), ("binary", 42):
            path = new(f"{samples}-{extension}-{encoding}.vtk", samples=samples)
            vtk_grids.save_legacy(grid, path, encoding, version)


def write_every_format(u, lengths, folder, more=()):
    folder.mkdir(parents=True, exist_ok=True)
    manifest = []

    def new(file, array="u", samples=None):
        manifest.append({"file": file, "array": array, "samples": samples})
        return str(folder / file)

    write_numpy(u, new)
    write_matlab(u, new)
    write_hdf5(u, lengths, new)
    for write in more:
        write(u, lengths, new)
    if u.ndim <= 3:
        write_vtk(u, lengths, new)
    (folder / "manifest.json").write_text(json.dumps(manifest))


if __name__ == "__main__":
    field, sides, out = sys.argv[1:]
    write_every_format(np.load(field), [float(side) for side in sides.split(",")], Path(out))
