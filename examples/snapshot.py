"""The volumes and neighbours of the atoms in a LAMMPS dump, whose box is tilted."""

import pathlib
import tempfile
from typing import Any

import numpy as np
from paraview import simple

from common import column, output
from drawing import Figure, main, show

# The reader goes back to its file for each time step that a view asks for.
FOLDER = tempfile.TemporaryDirectory()


def write_dump(path: pathlib.Path, repeats: int) -> None:
    """Warm copper in primitive cells, with one atom missing."""
    step = 3.615 / 2**0.5 * repeats
    xy, xz, yz = step / 2, step / 2, step / 12**0.5
    shares = (np.indices([repeats] * 3).reshape(3, -1).T + 0.5) / repeats
    shares = np.delete(shares, repeats**3 // 2 + repeats // 2, axis=0)
    shares += np.random.default_rng(0).normal(scale=0.01 / repeats, size=shares.shape)
    np.savetxt(path, shares, comments="", header="\n".join([
        "ITEM: TIMESTEP", "0", "ITEM: NUMBER OF ATOMS", str(len(shares)),
        "ITEM: BOX BOUNDS xy xz yz pp pp pp", f"0 {step + xy + xz} {xy}",
        f"0 {step * 0.75**0.5 + yz} {xz}", f"0 {step * (2 / 3)**0.5} {yz}",
        "ITEM: ATOMS xs ys zs"]))


def run(figure: Figure, small: bool) -> dict[str, Any]:
    path = pathlib.Path(FOLDER.name) / "copper.dump"
    write_dump(path, 4 if small else 7)
    cells = simple.PowerDiagram(Input=simple.AtomReader(FileName=str(path)), MinimumFaceArea=0.2)
    atoms = output(cells, 1).GetPointData()
    show(figure.panel("The atoms round a vacancy have more room"), cells, "Volume")
    figure.files["atoms.csv"] = simple.OutputPort(cells, 1)
    volumes = column(atoms, "Volume")
    return {"usual volume": np.median(volumes),
            "usual neighbours": np.median(column(atoms, "NumberOfNeighbors")),
            "atoms with more room": np.sum(volumes > 1.04 * np.median(volumes))}


if __name__ == "__main__":
    main(run)
