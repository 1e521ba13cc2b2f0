"""Stretches a box of grains by a thousandth along z, with CalculiX.

Run it with Python on a .vtu of the output type Simplices, saved in the data mode Binary. It writes
the solver's input beside that file, with a set of elements for each grain, and prints the stresses.
"""

import pathlib
import subprocess
import sys
from typing import Iterable

import meshio
import numpy as np

# The bits of the array Walls.
LOWER_X, LOWER_Y, LOWER_Z, UPPER_Z = 1, 4, 16, 32


def set_of(kind: str, name: str, indices: Iterable[int]) -> str:
    return f"*{kind},{kind}={name}\n" + "".join(f"{index + 1},\n" for index in indices)


def write_input(mesh: meshio.Mesh, path: pathlib.Path) -> None:
    walls, grains = mesh.point_data["Walls"], mesh.cell_data["SeedId"][0]
    with path.open("w") as deck:
        # CalculiX reads no more than 20 characters of a number.
        deck.write("*NODE\n")
        deck.writelines(f"{row},{x:.13e},{y:.13e},{z:.13e}\n"
                        for row, (x, y, z) in enumerate(mesh.points, 1))
        deck.write("*ELEMENT,TYPE=C3D4,ELSET=ALL\n")
        deck.writelines(f"{row},{a},{b},{c},{d}\n"
                        for row, (a, b, c, d) in enumerate(mesh.cells_dict["tetra"] + 1, 1))
        for wall in (LOWER_X, LOWER_Y, LOWER_Z, UPPER_Z):
            deck.write(set_of("NSET", f"WALL{wall}", np.flatnonzero(walls & wall)))
        deck.write("*MATERIAL,NAME=STEEL\n*ELASTIC\n200000,0.3\n")
        for grain in np.unique(grains):
            deck.write(set_of("ELSET", f"GRAIN{grain}", np.flatnonzero(grains == grain)))
            deck.write(f"*SOLID SECTION,ELSET=GRAIN{grain},MATERIAL=STEEL\n")
        deck.write(f"*STEP\n*STATIC\n*BOUNDARY\nWALL{LOWER_X},1,1\nWALL{LOWER_Y},2,2\n"
                   f"WALL{LOWER_Z},3,3\nWALL{UPPER_Z},3,3,{np.ptp(mesh.points[:, 2]) / 1000:.13e}\n"
                   "*EL PRINT,ELSET=ALL\nS\n*END STEP\n")


if __name__ == "__main__":
    source = pathlib.Path(sys.argv[1]).resolve()
    write_input(meshio.read(source), source.with_suffix(".inp"))
    subprocess.run(["ccx", source.stem], cwd=source.parent, check=True, stdout=subprocess.DEVNULL)
    # What comes before the table differs between versions of CalculiX.
    table = source.with_suffix(".dat").read_text().split("stresses")[1]
    along_z = np.loadtxt(table.splitlines()[1:])[:, 4]
    print(f"The stress along z is from {along_z.min()} to {along_z.max()} MPa.")
