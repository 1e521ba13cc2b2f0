"""Bad input gets one error that names the cause, and empty outputs; the next valid run works."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, image, image_data, in_box, main, output, points, source,
                     unit_box)

NAN, INFINITY = float("nan"), float("inf")


def expression(formula):
    return {"CostFunction": "Expression", "CostExpression": formula}


class BadInput(TestCase):
    def check(self, cause, **bad):
        good = {"Input": image(np.ones((4, 4))), "Seeds": None, "Domain": None}
        proxy = simple.CentroidalPowerDiagram(Input=good["Input"], NumberOfSeeds=5)
        good = {
            name: good[name] if name in good else proxy.GetProperty(name).GetData()
            for name in bad
        }
        with self.subTest(cause):
            self.assertGreater(Result(proxy).count, 0)
            simple.SetProperties(proxy, **bad)
            result = Result(proxy, quiet=False)
            self.assertEqual(len(result.messages), 1, result.messages)
            self.assertRegex(result.messages[0], f"(?s)ERROR.*{cause}")
            self.assertEqual((result.count, output(proxy, 1).GetNumberOfPoints(),
                              output(proxy, 2).GetNumberOfRows(), result.fields), (0, 0, 0, {}))
            simple.SetProperties(proxy, **good)
            self.assertGreater(Result(proxy).count, 0)
        self.clear_pipeline()

    def test_no_mass(self):
        self.check("no mass", Input=image(np.zeros((4, 4))))
        self.check("no mass", Input=image(np.zeros((4, 4, 4))), DomainMode="Density Hull")
        self.check("inverted.*no mass", InvertDensity=1)
        self.check("no mass", **in_box([2, 2], [3, 3]))

    def test_densities(self):
        self.check("2 negative values .the lowest is -3.*Clamp", Input=image([[1.0, -3], [-1, 1]]))
        self.check("has the value inf", Input=image([[1, INFINITY], [1, 1]]))
        self.check('no numeric cell array "other"', DensityArray=["CELLS", "other"])
        self.check("Resample To Image", Input=simple.Sphere(), DensityArray=["POINTS", "Normals"])
        sheared = image_data(np.ones((4, 4)))
        sheared.SetDirectionMatrix(1, 0.5, 0, 0, 1, 0, 0, 0, 1)
        self.check("right angles", Input=source(sheared))

    def test_inputs_without_area(self):
        self.check("empty", Input=points(np.zeros((0, 3))))
        self.check("not 2D or 3D", Input=image(np.ones(5), on_points=True))
        self.check("one line", Input=simple.Line())
        self.check("one line", Input=points([[1, 2, 3]]))
        self.check("not a 2D or 3D box", **in_box([0, 0], [1, 0]))
        self.check("not a 2D or 3D box", **in_box([0, 1], [1, 0]))
        self.check("not a 2D or 3D box", **in_box([0, 0], [1, NAN]))
        self.check("no volume", Input=image(np.ones((3, 3, 3))), **in_box([0, 0], [1, 1]))

    def test_domains(self):
        self.check("Periodic needs .* a box", Input=simple.Sphere(), Periodic=[1, 0, 0])
        self.check("Periodic needs .* a box", Input=image(np.tril(np.ones((4, 4)))),
                   DomainMode="Density Hull", Periodic=[0, 1, 0])
        self.check("does not overlap", Domain=simple.Box(Center=[5, 0, 0]))
        self.check("does not overlap", Domain=simple.Box(Center=[1.5, 0, 0]))
        self.check("Domain enclose no area", Domain=simple.Line())
        self.check("Domain encloses no volume", Input=unit_box(3), Domain=unit_box(2))

    def test_seeds(self):
        self.check("Seeds has 0 points", Seeds=points(np.zeros((0, 3))))
        self.check("row 1 of the seeds", Seeds=points([[0, 0], [NAN, 0]]))
        self.check("row 1 has the weight inf",
                   Seeds=points(np.eye(2), Weight=np.array([0, INFINITY])))
        self.check('no array "r"', Seeds=points(np.eye(2)), WeightArray="r")
        self.check("no seeds to take it from", WeightArray="r")

    def test_costs(self):
        self.check("no finite slope, at m = 0.37", **expression("m / (0.37 - m)"))
        self.check("slope that jumps up at m = 0.25", **expression("max(sqrt(m), 2*m)"))
        self.check("is linear", **expression("3*m"))
        self.check("is -1 at m = 0", **expression("sqrt(m) - 1"))
        self.check("is -inf at m = 0", **expression("log(m)"))
        self.check("not finite", **expression("sqrt(0.5 - m)"))
        self.check('character 7 it needs "."', **expression("sqrt(m"))
        self.check("character 6 it needs one of the names", **expression("sqrt(w)"))
        self.check("cannot be parsed", **expression(""))
        self.check("nested", **expression("(" * 500 + "m" + ")" * 500))

    def test_values_out_of_range(self):
        for name, values in (("Lambda", (-0.5, -2, NAN, INFINITY)), ("Tolerance", (-1, NAN)),
                             ("NumberOfSeeds", (0, -2, 2**31 - 1)), ("MaximumIterations", (-1,)),
                             ("NumberOfThreads", (-1,)), ("NumberOfStarts", (0, 10**7)),
                             ("AnnealingRounds", (-1,)), ("NumberOfModes", (-1, 201)),
                             ("ShowIteration", (-2,))):
            for value in values:
                self.check(" ?".join(name) + " is", **{name: value})
        for exponent in (0, -1, 9, NAN):
            self.check("Exponent is", CostFunction="Power Law", Exponent=exponent)
        self.check("Periodic is", Periodic=[2, 0, 0])
        self.check("needs a cost and a Lambda", NumberOfSeeds=-1)
        self.check("Raise Lambda", NumberOfSeeds=-1, Lambda=1e-30)


if __name__ == "__main__":
    main()
