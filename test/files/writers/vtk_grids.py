"""A field on each of VTK's structured grids, and VTK's own writers for them."""

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid, vtkStructuredGrid
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter, vtkXMLRectilinearGridWriter, vtkXMLStructuredGridWriter

ENCODINGS = ("ascii", "binary", "binary-zlib", "base64", "base64-zlib", "raw", "raw-zlib", "raw-lz4")
XML_WRITERS = {
    "vtkImageData": vtkXMLImageDataWriter,
    "vtkRectilinearGrid": vtkXMLRectilinearGridWriter,
    "vtkStructuredGrid": vtkXMLStructuredGridWriter,
}


def named(name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def start(grid, u, lengths, is_cells):
    """Gives the grid its size and the field. Returns the positions of its points along each axis."""
    axes = [np.arange(side + is_cells) * length / side for side, length in zip(u.shape, lengths)]
    axes += [np.zeros(1)] * (3 - u.ndim)
    grid.SetDimensions(*map(len, axes))
    (grid.GetCellData() if is_cells else grid.GetPointData()).SetScalars(named("u", u.ravel("F")))
    return axes


def image(u, lengths, is_cells=False):
    grid = vtkImageData()
    grid.SetSpacing([axis[1] if len(axis) > 1 else 1 for axis in start(grid, u, lengths, is_cells)])
    return grid


def rectilinear(u, lengths, is_cells=False):
    grid = vtkRectilinearGrid()
    x, y, z = start(grid, u, lengths, is_cells)
    grid.SetXCoordinates(named("x", x))
    grid.SetYCoordinates(named("y", y))
    grid.SetZCoordinates(named("z", z))
    return grid


def structured(u, lengths, is_cells=False, move=lambda x, y, z: (x, y, z)):
    grid = vtkStructuredGrid()
    positions = move(*np.meshgrid(*start(grid, u, lengths, is_cells), indexing="ij"))
    points = vtkPoints()
    points.SetData(named("Points", np.column_stack([each.ravel("F") for each in positions])))
    grid.SetPoints(points)
    return grid


BUILDERS = {"vti": image, "vtr": rectilinear, "vts": structured}


class Pieces(VTKPythonAlgorithmBase):
    """A writer splits a grid only if its source can give it a part at a time."""

    def __init__(self, grid):
        super().__init__(nInputPorts=0, outputType=grid.GetClassName())
        self.grid = grid

    def RequestInformation(self, request, inputs, outputs):
        outputs.GetInformationObject(0).Set(Pipeline.WHOLE_EXTENT(), self.grid.GetExtent(), 6)
        outputs.GetInformationObject(0).Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        part = self.GetOutputData(outputs, 0)
        part.DeepCopy(self.grid)
        part.Crop(outputs.GetInformationObject(0).Get(Pipeline.UPDATE_EXTENT()))
        return 1


def save_xml(grid, path, encoding, is_big=False, is_wide=False, pieces=1):
    mode, _, compressor = encoding.partition("-")
    writer = XML_WRITERS[grid.GetClassName()]()
    writer.SetFileName(str(path))
    writer.SetDataMode({"ascii": writer.Ascii, "binary": writer.Binary}.get(mode, writer.Appended))
    writer.SetEncodeAppendedData(mode == "base64")
    writer.SetCompressorType({"": writer.NONE, "zlib": writer.ZLIB, "lz4": writer.LZ4, "lzma": writer.LZMA}[compressor])
    # Even a small field then takes several blocks.
    writer.SetBlockSize(512)
    writer.SetByteOrder(writer.BigEndian if is_big else writer.LittleEndian)
    writer.SetHeaderType(writer.UInt64 if is_wide else writer.UInt32)
    if pieces > 1:
        source = Pieces(grid)
        writer.SetInputConnection(source.GetOutputPort())
        writer.SetNumberOfPieces(pieces)
    else:
        writer.SetInputData(grid)
    assert writer.Write()


def save_legacy(grid, path, encoding, version=51):
    writer = vtkDataSetWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.SetFileType(2 if encoding == "binary" else 1)
    writer.SetFileVersion(version)
    assert writer.Write()
