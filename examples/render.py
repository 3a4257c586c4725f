#!/usr/bin/python3
"""Draws a frame of a VTK series as a picture, without a display. Needs VTK and Matplotlib."""

import argparse
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from matplotlib.figure import Figure
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


class Frame:
    """The frame nearest to `time`, or the last, with each curved cell cut into small triangles."""

    def __init__(self, series, time=None):
        entries = ElementTree.parse(series).findall(".//DataSet")
        times = np.array([float(entry.get("timestep")) for entry in entries])
        index = -1 if time is None else np.abs(times - time).argmin()
        self.time = times[index]

        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(Path(series).with_name(entries[index].get("file"))))
        surface = vtkDataSetSurfaceFilter()
        surface.SetInputConnection(reader.GetOutputPort())
        surface.SetNonlinearSubdivisionLevel(2)
        surface.Update()
        self._data = surface.GetOutput()
        self.points = vtk_to_numpy(self._data.GetPoints().GetData())[:, :2]
        self.triangles = vtk_to_numpy(self._data.GetPolys().GetConnectivityArray()).reshape(-1, 3)
        self.liquid = vtk_to_numpy(self._data.GetCellData().GetArray("fluid")) == 0

    def field(self, name):
        values = vtk_to_numpy(self._data.GetPointData().GetArray("u" if name == "speed" else name))
        return np.linalg.norm(values, axis=1) if name == "speed" else values

    def draw(self, axes, name, limit=None):
        """Colours the liquid by a field up to `limit`, and adds the scale."""
        values, triangles = self.field(name), self.triangles[self.liquid]
        limit = limit or np.percentile(np.abs(values[triangles]), 99)
        signed = name == "vorticity"
        colours = axes.tripcolor(
            *self.points.T,
            triangles,
            values,
            shading="gouraud",
            cmap="RdBu_r" if signed else "viridis",
            vmin=-limit if signed else 0,
            vmax=limit,
        )
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", facecolor="0.85")
        axes.figure.colorbar(colours, cax=axes.inset_axes([1.01, 0, 0.012, 1]), label=name)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("series", help="a .pvd file")
    parser.add_argument("picture", help="the file to write, such as wave.png")
    parser.add_argument("--field", choices=["speed", "vorticity", "p"], default="speed")
    parser.add_argument("--time", type=float, help="default: the last frame")
    parser.add_argument("--limit", type=float, help="the end of the colour scale")
    parser.add_argument("--x1", type=float, nargs=2, metavar=("FROM", "TO"), help="show only this")
    options = parser.parse_args()

    frame = Frame(options.series, options.time)
    figure = Figure(figsize=(10, 6))
    axes = figure.subplots()
    frame.draw(axes, options.field, options.limit)
    axes.set(title=f"t = {frame.time:g}", xlabel="x1", ylabel="x2")
    axes.set_xlim(options.x1)
    figure.savefig(options.picture, dpi=110, bbox_inches="tight", metadata={"Software": None})


if __name__ == "__main__":
    main()
