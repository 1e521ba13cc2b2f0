"""Trajectories of atoms, against ASE's reading of the same files."""

import io
import pathlib

import ase.build
import ase.io
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, arrays_of, diagram, main, messages

EXAMPLES = pathlib.Path("/usr/share/lammps/examples")


def frame_of(reader, index):
    reader.UpdatePipeline(np.ravel(reader.TimestepValues)[index].item())
    data = reader.GetClientSideObject().GetOutputDataObject(0)
    return {"points": vtk_to_numpy(data.GetPoints().GetData()).copy(),
            **arrays_of(data.GetPointData()), **arrays_of(data.GetFieldData())}


def edges_of(frame):
    edges = np.diag(np.diff(frame["DomainBounds"].reshape(3, 2)).ravel())
    edges[[1, 2, 2], [0, 0, 1]] = frame.get("BoxTilt", 0)
    return edges @ frame["DomainAxes"]


def crystals(count=3):
    """Copper in a tilted box that grows."""
    frames = [ase.build.bulk("Cu", a=3.6 + 0.1 * k).repeat(2) for k in range(count)]
    for seed, atoms in enumerate(frames):
        atoms.rattle(0.1, seed)
    return frames


def snapshot(step, rows):
    return (f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n{len(rows)}\n"
            "ITEM: BOX BOUNDS pp ff pp\n0 2\n0 2\n0 2\nITEM: ATOMS id x y z\n"
            + "".join(f"{k} {x:.3f} {x:.3f} {x:.3f}\n" for k, x in enumerate(rows)))


class AtomReader(TestCase):
    def check(self, path, expected=None, atol=1e-12):
        expected = expected or ase.io.read(path, ":")
        reader = simple.AtomReader(FileName=str(path))
        self.assertEqual(np.size(reader.TimestepValues), len(expected))
        for index in reversed(range(len(expected))):
            frame, atoms = frame_of(reader, index), expected[index]
            order = np.argsort(frame["id"]) if "id" in frame else slice(None)
            self.assert_close(frame["points"][order], atoms.positions, atol=atol)
            self.assertEqual(list(frame.get("Periodic", [0] * 3)), list(atoms.pbc))
            if atoms.cell.rank == 3:
                self.assert_close(edges_of(frame), atoms.cell, atol=atol)
        return reader, frame, atoms

    def test_the_examples_of_lammps(self):
        # The package's files differ between Debians.
        names = ("mscg/dump.meoh", "PACKAGES/ipi/*.xyz", "PACKAGES/pod/Ta/*/*.xyz")
        paths = [path for name in names for path in EXAMPLES.glob(name)]
        self.assertTrue(paths)
        for path in paths:
            # ASE fails on a dump's column of charges.
            text = io.StringIO(path.read_text().replace(" q ", " other "))
            kind = "extxyz" if path.suffix == ".xyz" else "lammps-dump-text"
            self.check(path, ase.io.read(text, ":", kind), atol=1e-5)

    def test_extended_xyz_with_columns_and_a_box_that_changes(self):
        frames, path = crystals(), self.scratch("a.extxyz")
        for atoms in frames:
            atoms.set_momenta(atoms.positions**2)
            atoms.set_tags(range(8))
            atoms.info["note"] = "pbc=F in a text"
        frames[1].pbc = [True, False, True]
        ase.io.write(path, frames)
        reader, frame, atoms = self.check(path)
        self.assert_close(frame["momenta"], atoms.get_momenta())
        self.assertEqual([list(frame["tags"]), set(frame["species"])], [list(range(8)), {"Cu"}])
        cells = diagram(reader)
        cells.proxy.UpdatePipeline(2.0)
        self.assert_close(arrays_of(cells.grid.GetCellData())["Volume"].sum(),
                          frames[2].get_volume(), rtol=1e-9)

    def test_models_of_a_pdb_file(self):
        path = self.scratch("a.pdb")
        frames = crystals()
        # ASE writes one cell for all.
        for atoms in frames:
            atoms.set_cell(frames[0].cell.standard_form()[0], scale_atoms=True)
        ase.io.write(path, frames)
        self.check(path, frames, atol=1e-3)
        start = "".join(pathlib.Path(path).read_text().splitlines(True)[:5])
        [warning] = self.update_quietly(simple.AtomReader(FileName=self.scratch("b.pdb", start)))
        self.assertIn("has no ENDMDL", warning)

    def test_elements_radii_and_other_conformations(self):
        def atom(name, residue, alternate=" ", record="ATOM", element=""):
            return (f"{record:6}    1 {name:4}{alternate}{residue:>3} A   1    -100.000-200.000"
                    f"   3.000  1.00  0.00          {element:>2}\n")

        frame = frame_of(simple.AtomReader(FileName=self.scratch("a.pdb", "".join([
            "CRYST1   10.000   10.000   10.000  90.00  90.00  90.00 P 21 21 21\n",
            atom(" CA", "GLY"), atom("CA", "CA", record="HETATM"), atom("HG11", "VAL"),
            atom("1HB", "ALA"), atom(" OG", "SER", "A"), atom(" OG", "SER", "B"),
            atom("SE", "MSE", element="SE")]))), 0)
        self.assertEqual(list(frame["element"]), ["C", "Ca", "H", "H", "O", "Se"])
        self.assertEqual(list(frame["radius"]), [1.7, 2.31, 1.2, 1.2, 1.52, 1.9])
        self.assertEqual(list(frame["points"][0]), [-100, -200, 3])
        self.assertNotIn("Periodic", frame)

    def test_a_series_of_dumps_has_their_steps_and_agrees_with_the_csv_reader(self):
        texts = [snapshot(100, [0.5, 1.25]) + snapshot(200, []), snapshot(300, [1])]
        paths = [self.scratch("a.dump", "\ufeff" + text.replace("\n", "\r\n")) for text in texts]
        reader = simple.AtomReader(FileName=paths)
        self.assertEqual(list(reader.TimestepValues), [100, 200, 300])
        self.assertEqual([len(frame_of(reader, k)["points"]) for k in (2, 1, 0)], [1, 0, 2])
        table = simple.CSVReader(FileName=self.scratch("b.dump", snapshot(100, [0.5, 1.25])))
        own, other = diagram(reader), diagram(table)
        self.assertEqual([*own.Volume, *own.Periodic], [*other.Volume, 1, 0, 1])

    def test_a_file_that_is_cut_short_gives_its_whole_frames(self):
        whole = snapshot(0, [0.5, 1]) + snapshot(10, [0.25, 1])
        last = snapshot(20, [0.5, 1.125])
        for rest in (last[:3], last[:40], last[:-20], last[:-3]):
            with messages() as shown:
                reader = simple.AtomReader(FileName=self.scratch("a.dump", whole + rest))
                self.assertEqual([frame_of(reader, k)["x"][0] for k in (0, 1)], [0.5, 0.25])
            self.assertEqual(list(reader.TimestepValues), [0, 10])
            [warning] = shown
            self.assertRegex(warning, "Frame 2 .*from line 23")
        resumed = simple.AtomReader(FileName=self.scratch("a.dump", whole[:-25] + last))
        self.assertEqual(list(resumed.TimestepValues), [0, 20])

    def test_files_that_cannot_be_read(self):
        for cause, content in (
                ("no LAMMPS dump", "x,y\n1,2\n"), ("no LAMMPS dump", b"\x1f\x8b\x08\0" * 9),
                ("no LAMMPS dump", ""), ("Frame 0.*no whole header", "ITEM: TIMESTEP\n0\n"),
                ("Line 4 .* 3 fields", "2\n\nH 0 0 0\nH 1 1\n"),
                ('line 3 .*"0,5"', "1\n\nH 0,5 0 0\n"),
                ("9 numbers", '1\nLattice="1 2"\nH 0 0 0\n'), ("columns 31", "ATOM 1 N 1 2 3\n")):
            self.assert_refuses(cause, simple.AtomReader(FileName=self.scratch("a.xyz", content)))
        self.assert_refuses("not there", simple.AtomReader(FileName=self.scratch("b.xyz")))


if __name__ == "__main__":
    main()
