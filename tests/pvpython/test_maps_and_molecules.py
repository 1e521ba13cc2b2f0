"""Points from maps and atoms from molecules, through ParaView's own readers."""

import json

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkMolecule, vtkVector3d

from harness import Result, TestCase, diagram, fit, in_box, main, points, source, unit_box

PERIODIC = {"Periodic": [1, 1, 1]}


class Maps(TestCase):
    def read(self, *features):
        collection = {"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": properties,
             "geometry": {"type": kind, "coordinates": coordinates}}
            for kind, coordinates, properties in features]}
        return simple.OpenDataFile(self.scratch("map.geojson", json.dumps(collection)))

    def test_the_attributes_of_points(self):
        shops = self.read(("Point", [0.2, 0.5], {"capacity": 3, "name": "Nîmes"}),
                          ("Point", [0.8, 0.5], {"capacity": 1, "name": "Pau"}))
        result = fit(unit_box(2), Seeds=shops, MassArray="capacity")
        self.assert_close(result.Mass, [0.75, 0.25], rtol=1e-6)
        self.assertEqual((list(result.name), list(result.capacity)), (["Nîmes", "Pau"], [3, 1]))
        self.assertIn("capacity", list(result.proxy.GetProperty("MassArray").Available))

    def polygons(self, *shapes):
        return self.read(*(("Polygon", [ring + ring[:1] for ring in rings], {"k": 1})
                           for rings in shapes))

    def test_a_border_that_becomes_its_hull_gets_a_warning(self):
        def square(x, y, size):
            return [[x, y], [x + size, y], [x + size, y + size], [x, y + size]]

        box = {"Input": unit_box(2), **in_box([-9, -9], [9, 9])}
        for shapes in ([[[[0, 0], [2, 0], [1, 1], [2, 2], [0, 2]]]],
                       [[square(0, 0, 3), square(1, 1, 1)]],
                       [[square(0, 0, 1)], [square(2, 0, 1)]]):
            self.warned("closed lines enclose, is not convex",
                        simple.PowerDiagram(Domain=self.polygons(*shapes), **box))
        for area, border in ((2, self.polygons([square(0, 0, 1)], [square(1, 0, 1)[::-1]])),
                             (1, simple.FeatureEdges(Input=unit_box(2))),
                             (1, simple.Outline(Input=unit_box(2)))):
            self.assert_close(Result(simple.PowerDiagram(Domain=border, **box)).TotalMass, area,
                              rtol=1e-12)

    def test_a_border_whose_corners_become_seeds_gets_a_warning(self):
        triangle = self.polygons([[[0, 0], [4, 0], [0, 3]]])
        for cause, settings in (("input is closed lines.*Mode to Shape", {"Input": triangle}),
                                ("Seeds is closed", {"Input": unit_box(2), "Seeds": triangle})):
            self.assertRegex(self.update_quietly(simple.PowerDiagram(**settings))[0], cause)
        self.assert_close(diagram(triangle, DomainMode="Shape").TotalMass, 6, rtol=1e-12)

    def test_two_boxes_that_form_a_box_get_none(self):
        def beside_a_box(**other):
            return simple.GroupDatasets(Input=[simple.Box(), simple.Box(**other)])

        self.assert_close(diagram(beside_a_box(Center=[1, 0, 0])).TotalMass, 2, rtol=1e-12)
        for other in ({"Center": [1.5, 0, 0]}, {"Center": [1, 0.5, 0]},
                      dict.fromkeys(["XLength", "YLength", "ZLength"], 0.5)):
            self.warned("not convex", simple.PowerDiagram(Input=beside_a_box(**other)))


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
