"""Atoms from molecules, through ParaView's own readers."""

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkMolecule, vtkVector3d

from harness import TestCase, diagram, in_box, main, points, source, unit_box

PERIODIC = {"Periodic": [1, 1, 1]}


class Molecules(TestCase):
    def test_an_xyz_file(self):
        atoms = simple.XYZReader(FileName=self.scratch("a.xyz", "2\niron\nFe 0 0 0\nFe 1 1 1\n"))
        for settings in ({"data": atoms}, {"data": unit_box(3), "Seeds": atoms}):
            result = diagram(**settings, **in_box([0] * 3, [2] * 3), **PERIODIC)
            self.assert_close(result.Volume, [4, 4], rtol=1e-12)
            self.assertEqual(list(result.arrays["Atomic Numbers"]), [26, 26])

    def test_a_molecules_own_lattice(self):
        def crystal(*edges):
            molecule = vtkMolecule()
            for place in ([0, 0, 0], np.sum(edges, axis=0) / 2):
                molecule.AppendAtom(26, *place)
            molecule.SetLattice(*(vtkVector3d(*edge) for edge in edges))
            return source(molecule)

        self.assert_close(diagram(crystal(*2 * np.eye(3)), **PERIODIC).Volume, [4, 4], rtol=1e-12)
        turned = crystal([3, 4, 0], [-4, 3, 0], [0, 0, 2])
        self.assert_close(diagram(turned, **PERIODIC).Volume, [25, 25], rtol=1e-12)
        tilted = diagram(crystal([0, 2, 2], [2, 0, 2], [2, 2, 0]), **PERIODIC)
        self.assert_close(tilted.Volume, [8, 8], rtol=1e-12)
        self.assertEqual(list(tilted.NumberOfNeighbors), [6, 6])
        [error] = self.update_quietly(simple.PowerCellLabels(Input=turned, Seeds=turned))
        self.assertIn("Molecule To Lines", error)
        labels = simple.PowerCellLabels(Input=simple.MoleculeToLines(Input=turned), Seeds=turned,
                                        Association="Points")
        self.assertEqual(self.update_quietly(labels), [])

    def test_the_radius_of_a_pdb_file(self):
        lines = [f"ATOM  {k + 1:5}  {name}   GLY A   1    {4 * k:8.3f}   0.000   0.000  1.00  0.00"
                 f"           {name}\n" for k, name in enumerate("CO")]
        atoms = simple.PDBReader(FileName=self.scratch("a.pdb", "".join(lines) + "END\n"))
        result = diagram(atoms, WeightArray="radius", WeightsAreRadii=1,
                         **in_box([-1, 0, 0], [5, 1, 1]))
        first, second = result.radius[:, 0].astype(float)**2
        self.assertNotEqual(first, second)
        self.assert_close(result.Volume[0], 3 + (first - second) / 8, rtol=1e-12)
        self.assert_refuses("one number for each", simple.PowerDiagram(
            Input=points(np.eye(3), radius=np.eye(3)), WeightArray="radius"))


if __name__ == "__main__":
    main()
