"""What was set but has no effect gets a warning, whose advice gives it one."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, image, main, points, table, unit_box


class Ignored(TestCase):
    def test_each_setting_and_its_advice(self):
        seeds = points([[0.2, 0.3], [0.7, 0.4]], r=np.array([0.1, 0.3]))
        columns = table(a=np.array([0.1, 0.5]), b=np.array([0.1, 0.8]))
        ramp = image([[1.0, 2], [3, 9]])
        plain, solve, fit = (simple.PowerDiagram, simple.CentroidalPowerDiagram,
                             simple.PrescribedMassDiagram)
        still, steps = {"MaximumIterations": 0}, {"MaximumIterations": 100}
        for make, name, value, given, advice, change in (
                (plain, "Bounds", [0, 2, 0, 1, 0, 0], {}, "Mode to Bounds",
                 {"DomainMode": "Bounds"}),
                (plain, "NumberOfSeeds", 5, {"Seeds": seeds}, "Seeds to none", {"Seeds": None}),
                (plain, "NumberOfSeeds", 5, {"Input": seeds}, "a shape", {"Input": ramp}),
                (plain, "InvertDensity", 1, {}, "an image", {"Input": ramp}),
                (plain, "InvertDensity", 1, {"Input": ramp, "UniformDensity": 1}, "off Uniform",
                 {"UniformDensity": 0}),
                (plain, "FlipDensity", 1, {}, "an image", {"Input": ramp}),
                (plain, "Periodic", [0, 0, 1], {}, "not flat", {"Input": unit_box(3)}),
                (plain, "WrapPeriodicCells", 1, {}, "Periodic to 1", {"Periodic": [1, 1, 0]}),
                (plain, "WeightsAreRadii", 1, {"Seeds": seeds}, "Weight Array",
                 {"WeightArray": "r"}),
                (plain, "CoordinateColumns", ["a", "b"], {}, "a table", {"Seeds": columns}),
                (plain, "Lambda", 0.1, {}, "other than None", {"CostFunction": "Fixed"}),
                (solve, "Exponent", 0.3, still, "Power Law", {"CostFunction": "Power Law"}),
                (solve, "CostExpression", "m^0.3", still, "to Expression",
                 {"CostFunction": "Expression"}),
                (solve, "AnnealingRounds", 1, still, "Iterations above 0", steps),
                (fit, "CentroidalSteps", 1, still, "Iterations above 0", steps),
                (fit, "LognormalSigma", 1, {"Seeds": seeds, "MassArray": "r"}, "Mass Array empty",
                 {"MassArray": ""})):
            with self.subTest(name):
                given = {"Input": unit_box(2), **given}
                proxy = make(**given, **{name: value})
                ignored = self.warned(f"{' ?'.join(name)} .*ignored.*{advice}", proxy)
                np.testing.assert_equal(ignored.arrays, Result(make(**given)).arrays)
                simple.SetProperties(proxy, **change)
                without = Result(make(**{**given, **change}), quiet=False)
                self.assertNotEqual(Result(proxy).arrays["Energy"].tolist(),
                                    without.arrays.get("Energy", np.zeros(0)).tolist())

    def test_one_that_was_in_use_may_stay(self):
        proxy = diagram(unit_box(2), NumberOfSeeds=5).proxy
        proxy.Seeds = points([[0.5, 0.5]])
        self.assertEqual(Result(proxy).count, 1)
        proxy.NumberOfSeeds = 6
        self.warned("Number Of Seeds is 6", proxy)

    def test_labels(self):
        self.warned("Weights Are Radii", simple.PowerCellLabels(
            Input=unit_box(2), Seeds=points([[0, 0]]), WeightsAreRadii=1))


if __name__ == "__main__":
    main()
