"""A message's advice, where it names another filter or a setting, leads to the right result."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, diagram, image, image_data, in_box, main, points, source,
                     table, unit_box)
from shapes import blocks, mesh, rings

CORNERS = np.array([[0.0, 0], [2, 0], [2, 2], [0, 2]])


def transformed(data, **changes):
    result = simple.Transform(Input=data)
    simple.SetProperties(result.Transform, **changes)
    return result


class Advice(TestCase):
    def follow(self, advice, given, change, mass, make=simple.PowerDiagram, rtol=1e-6):
        """A message has the advice. After the change there is none, and the mass is right."""
        with self.subTest(advice):
            proxy = make(**given)
            self.assertIn(advice, "".join(self.update_quietly(proxy)))
            simple.SetProperties(proxy, **change)
            self.assert_close(Result(proxy).TotalMass, mass, rtol=rtol)

    def test_on_densities(self):
        named = {"DensityArray": ["POINTS", "rho"]}
        towns = points(CORNERS, rho=CORNERS[:, 0])
        self.follow("Delaunay 2D", {"Input": towns, **named},
                    {"Input": simple.Delaunay2D(Input=towns), **named}, 4)
        corners, simplices = blocks(np.ones((1, 1, 1)))
        ramp = mesh(corners, simplices, on_points=corners[:, 0])
        voxels = simple.ResampleToImage(Input=ramp, SamplingDimensions=[9] * 3)
        self.follow("Resample To Image", {"Input": ramp, "DistanceExponent": 1, "NumberOfSeeds": 2},
                    {"Input": voxels}, 0.5, rtol=1e-5)
        skin = {"Input": simple.ExtractSurface(Input=ramp), **named}
        self.follow("Domain Mode to Surface", skin, {"DomainMode": "Surface"}, 3)
        self.follow("turn on Uniform Density", skin, {"UniformDensity": 1}, 1)

    def test_on_values(self):
        for value, advice, function, mass in (
                (1e20, "if(name > 9e+19, 0, name)", "if(rho > 9e+19, 0, rho)", 1.5),
                (-1, "shift it with the Calculator", "rho + 1", 2.25)):
            marked = image([[value, 2.0], [2, 2]])
            mended = simple.Calculator(Input=marked, Function=function)
            mended.AttributeType = "Cell Data"
            self.follow(advice, {"Input": marked}, {"Input": mended}, mass)

    def test_on_images(self):
        volume = image(np.full((3, 3, 3), 4.0), on_points=True)
        self.follow("Extract Subset", {"Input": volume, **in_box([0, 0], [1, 0.5])},
                    {"Input": simple.ExtractSubset(Input=volume, VOI=[0, 2, 0, 2, 0, 0])}, 2)
        sheared = image_data(np.ones((4, 4, 4)), on_points=True)
        sheared.SetDirectionMatrix(1, 0.5, 0, 0, 1, 0, 0, 0, 1)
        self.follow("Resample To Image", {"Input": source(sheared)},
                    {"Input": simple.ResampleToImage(Input=source(sheared))}, 1, rtol=0.05)
        for other in (unit_box(2), image(np.ones((3, 3)), lower=[2, 0], upper=[3, 1])):
            both = simple.GroupDatasets(Input=[image(np.full((2, 2), 3.0)), other],
                                        BlockNames=["first", "second"])
            self.follow("Extract Block", {"Input": both},
                        {"Input": simple.ExtractBlock(Input=both, Selectors=["//first"])}, 3)

    def test_on_domains(self):
        border = rings(np.array([[0, 0], [2, 0], [1, 1], [2, 2], [0, 2]]))
        bent = rings(np.column_stack([CORNERS, [0, 1, 0, 1]]))
        self.follow("scale of 0 along z", {"Input": bent},
                    {"Input": transformed(bent, Scale=[1, 1, 0])}, 4)
        self.follow("Give the shape as Domain",
                    {"Input": points([[0.5, 1], [1, 0.5]]), "DomainMode": "Surface"},
                    {"Domain": border, "DomainMode": "Shape"}, 3)
        for given in ({"Input": simple.Disk(), "Periodic": [1, 0, 0]},
                      {"Input": table(x=np.arange(3) / 4, y=np.zeros(3))}):
            self.follow("Domain Mode to Bounds", given, in_box([0, 0], [1, 2]), 2)
        dome, volume = simple.Sphere(EndPhi=90), image(np.full((2, 2, 2), 2.0), True, [-1] * 3)
        self.follow("Resample With Dataset", {"Input": volume, "Domain": dome},
                    {"Input": simple.ResampleWithDataset(SourceDataArrays=volume,
                                                         DestinationMesh=dome), "Domain": None},
                    2 * diagram(dome).TotalMass)

    def test_on_solving(self):
        annulus = {"Input": rings(CORNERS, CORNERS / 2 + 0.5), "NumberOfSeeds": 1}
        box = {"Input": unit_box(2), "NumberOfSeeds": 9}
        solve, fit = simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram
        for advice, given, change, mass, make in (
                ("Keep Generators Inside", {**annulus, "NumberOfModes": 1},
                 {"KeepGeneratorsInside": 0}, 3, solve),
                ("raise Maximum Iterations", {**box, "NumberOfModes": 1, "MaximumIterations": 1},
                 {"MaximumIterations": 1000}, 1, solve),
                ("a Lambda above 0", {**box, "NumberOfSeeds": -1}, {"Lambda": 0.01}, 1, solve),
                ("choose the Fixed cost", {**box, "CostFunction": "Power Law", "Exponent": 0},
                 {"CostFunction": "Fixed", "Exponent": 0.5}, 1, solve),
                ("Raise Maximum Iterations", {**box, "MaximumIterations": 1},
                 {"MaximumIterations": 100}, 1, fit)):
            self.follow(advice, given, change, mass, make)


if __name__ == "__main__":
    main()
