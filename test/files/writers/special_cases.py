"""Writes a 3D field in every format, and beside those, files that are unusual or must be refused.

    python3 -B special_cases.py FIELD.npy 1.5,1,0.75 FOLDER
"""

import bz2
import json
import lzma
import os
import pickle
import struct
import sys
import tarfile
import zipfile
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

from every_format import add_matlab_array, py_pde_attributes, save_matlab_73, write_every_format
from vtk_grids import image, named, save_legacy, save_xml, structured

COUNTS = np.arange(6).reshape(2, 3)
TYPES = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4".split()


def write_numpy(u):
    typed = {order + code: (COUNTS - 2 * (code[0] != "u")).astype(order + code) for code in TYPES for order in "<>"}
    np.savez("types.npz", **typed, flags=COUNTS > 2, scalar=2.5, half=np.array([6e-8, np.inf, 0.3], "f2"))
    np.savez("mixed.npz", u=u, c=u + 1j, o=np.array([{}]), s=np.zeros(2, "f8,i4"), t="title")
    np.save("complex.npy", u + 1j)
    with open("frames.npy", "wb") as file:
        for frame in range(3):
            np.save(file, u + frame)
    # Python then writes the records that it would for more than 2 GB.
    limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 16
    np.savez_compressed("zip64.npz", time=2.5, u=u)
    zipfile.ZIP64_LIMIT = limit


def write_matlab(u):
    others = {"c": u + 1j, "k": np.array([1, "a"], object), "t": "title", "p": scipy.sparse.eye(3).tocsc()}
    scipy.io.savemat("mixed.mat", {**others, "n": COUNTS.astype("i2"), "flags": COUNTS > 2})
    scipy.io.savemat("mixed-4.mat", {"c": COUNTS + 1j, "t": "title", "n": COUNTS.astype("i2")}, format="4")
    # SciPy does not write big-endian files, or doubles as bytes. MATLAB does.
    body = struct.pack(">4I4I2H4s2I6B2x", 6, 8, 6, 0, 5, 8, 2, 3, 1, 1, b"n", 2, 6, *COUNTS.ravel("F"))
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI"
    Path("narrow.mat").write_bytes(header + struct.pack(">2I", 14, len(body)) + body)

    def fill(file):
        file.create_group("s").attrs["MATLAB_class"] = np.bytes_("struct")
        add_matlab_array(file["s"], "n", COUNTS, "int64")
        add_matlab_array(file, "t", np.array([104, 105], "u2"), "char")
        add_matlab_array(file, "c", np.zeros(2, [("real", "f8"), ("imag", "f8")]))
        add_matlab_array(file.create_group("#refs#"), "a", u)
        file.create_group("p").attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=3)
        file["p/data"] = np.ones(3)

    save_matlab_73("mixed-7.3.mat", fill)


def write_hdf5(u, lengths):
    u.tofile("raw.bin")
    with h5py.File("mixed.h5", "w") as file:
        file.update(c=u + 1j, t="title", half=COUNTS.astype("f2"), flags=COUNTS > 2)
        file.update(link=h5py.ExternalLink(os.path.abspath("plain.h5"), "fields/u"), loop=h5py.SoftLink("/loop"))
        file.create_group("group")["root"] = file
        file.create_dataset("lzf", data=np.zeros((40, 40)), compression="lzf")
        file.create_dataset("outside", u.shape, "f8", external=[(os.path.abspath("raw.bin"), 0, u.nbytes)])
        file.create_dataset("huge", (2**20, 2**20), "f8", chunks=(8, 8))
        layout = h5py.VirtualLayout(u.shape, "f8")
        layout[:] = h5py.VirtualSource(os.path.abspath("plain.h5"), "fields/u", u.shape)
        file.create_virtual_dataset("virtual", layout)
    with h5py.File("packed.nc", "w") as file:
        file.attrs["_NCProperties"] = np.bytes_("version=2")
        file.update(time=np.zeros(2, "f4"), x=[0, 0.5, 1])
        file["time"].make_scale("This is a netCDF dimension but not a netCDF variable.         2")
        file["x"].make_scale("x")
        for name, fill in ("n", -99), ("holed", 4):
            packed = file.create_dataset(name, data=COUNTS.astype("i2"))
            packed.attrs.update(scale_factor=[0.5], add_offset=[-1.0], _FillValue=np.array([fill], "i2"))
            packed.dims[0].attach_scale(file["time"])
            packed.dims[1].attach_scale(file["x"])
        file["unwritten"] = np.array([1, 9.969209968386869e36], "f4")
    with h5py.File("storage.h5", "w") as file:
        file.update(times=[0, 10.0, 0], data=[[0 * u, 0 * u], [-u, u], [0 * u, 0 * u]])
        members = json.dumps(2 * [py_pde_attributes(u.shape, lengths)])
        file.attrs.update(field_attributes=json.dumps({"fields": members}), data_length="2")


def write_classic_netcdf(u, lengths, new):
    for version in 1, 2:
        with scipy.io.netcdf_file(new(f"version-{version}.cdf", samples="points"), "w", version=version) as file:
            for name, side, length in zip("xyzw", u.shape, lengths):
                # In one of them, the first axis counts records.
                file.createDimension(name, None if (name, version) == ("x", 2) else side)
                file.createVariable(name, "f8", (name,))[:] = np.arange(side) * length / side
            file.createVariable("u", "f8", tuple("xyzw"[: u.ndim]))[:] = u


def save_both(grid, name, extension="vti"):
    save_xml(grid, f"{name}.{extension}", "base64-zlib")
    for encoding in "ascii", "binary":
        save_legacy(grid, f"{name}-{encoding}.vtk", encoding)


def write_vtk(u, lengths):
    flat = u.ravel("F")
    grid = image(u, lengths)
    labels = vtkStringArray()
    labels.SetName("notes")
    for label in "first run", "", 100 * "long":
        labels.InsertNextValue(label)
    grid.GetFieldData().AddArray(labels)
    flow = named("flow", np.column_stack([flat, 2 * flat, 3 * flat]))
    flow.SetComponentName(1, "across")
    flow.GetRange(-1)
    grid.GetPointData().SetVectors(flow)
    grid.GetPointData().AddArray(named("phase φ 100%", -flat))
    grid.GetPointData().AddArray(named("vtkValidPointMask", np.ones(u.size, "i1")))
    grid.GetCellData().SetScalars(named("u", np.arange(grid.GetNumberOfCells(), dtype="u1")))
    save_both(grid, "mixed")

    is_hole = flat == flat.max()
    for name, mask, flags in ("invalid", "vtkValidPointMask", ~is_hole), ("blanked", "vtkGhostType", 2 * is_hole):
        grid = image(u, lengths)
        grid.GetPointData().AddArray(named(mask, flags.astype("u1")))
        save_both(grid, name)

    grid = image(u, lengths)
    save_xml(grid, "lzma.vti", "raw-lzma")
    grid.SetExtent([end for first, side in zip((2, -3, 0), u.shape) for end in (first, first + side - 1)])
    grid.SetOrigin(10, 20, 30)
    save_both(grid, "shifted")
    grid.SetDirectionMatrix(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1)
    save_xml(grid, "rotated.vti", "raw")
    grid = image(u.transpose(1, 2, 0), np.roll(lengths, -1))
    grid.SetDirectionMatrix(0, 0, 1, 1, 0, 0, 0, 1, 0)
    save_xml(grid, "turned.vti", "raw")
    save_both(structured(u.transpose(1, 2, 0), np.roll(lengths, -1), move=lambda y, z, x: (x, y, z)), "turned", "vts")
    save_both(structured(u, lengths, move=lambda x, y, z: (x, y + 0.01 * np.sin(4 * x), z)), "curved", "vts")

    save_legacy(vtkPolyData(), "surface.vtk", "ascii")
    writer = vtkXMLPolyDataWriter()
    writer.SetInputData(vtkPolyData())
    writer.SetFileName("surface.vtp")
    writer.Write()


def write_foreign(u):
    Path("u.pickle").write_bytes(pickle.dumps(u))
    Path("u.json").write_text(json.dumps(u.tolist()))
    Path("u.bz2").write_bytes(bz2.compress(u.tobytes()))
    Path("u.xz").write_bytes(lzma.compress(u.tobytes()))
    with tarfile.open("u.tar.gz", "w:gz") as archive:
        archive.add("complex.npy")
    for name, member in ("u.xlsx", "xl/workbook.xml"), ("u.pt", "u/data.pkl"), ("u.zip", "u.csv"):
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr(member, "")
    with scipy.io.netcdf_file("mesh.e", "w") as file:
        file.createDimension("num_nodes", 4)


if __name__ == "__main__":
    field, sides = np.load(sys.argv[1]), [float(side) for side in sys.argv[2].split(",")]
    write_every_format(field, sides, Path(sys.argv[3]), [write_classic_netcdf])
    os.chdir(sys.argv[3])
    write_numpy(field)
    write_matlab(field)
    write_hdf5(field, sides)
    write_vtk(field, sides)
    write_foreign(field)
