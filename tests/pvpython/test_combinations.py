"""Any kinds of input with any settings give cells that add up, or else one clear error.

POWERCELLS_STRESS multiplies the number of trials, and POWERCELLS_TRIALS="7 9" repeats those.
"""

import os
import random

import numpy as np
from paraview import simple

from harness import (HAS_GDAL, Result, TestCase, add_arrays, diagram, image, image_data, in_degrees,
                     main, output, points, source, table, unit_box)
from maps import features, square
from shapes import blocks, mesh, rings

TRIALS = 400 * int(os.environ.get("POWERCELLS_STRESS", 1))
ELL = np.array([[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]]) / 3
SWITCHES = ("UniformDensity PointsAreDensity ValuesAreTotals InvertDensity ClampNegativeDensity "
            "FlipDensity WrapPeriodicCells WeightsAreRadii FitLambda KeepGeneratorsInside "
            "FitCentroids ValuesAreSizes CountFaceEdges").split()
ARRAYS = [["POINTS", "rho"], ["CELLS", "rho"], ["ROWS", "rho"]]
VALUES = {
    **dict.fromkeys(SWITCHES, [0, 1, 1]),
    **dict.fromkeys(["WeightArray", "MassArray", "CapacityArray"], ["rho", "rho", "none"]),
    "DensityArray": ARRAYS, "SiteArray": ARRAYS, "MeanArrays": [["rho"]],
    "CoordinateColumns": [["y", "x"], ["x", "y", "rho"]],
    "DomainMode": range(6), "OutputType": range(5), "CostFunction": range(6), "Method": range(3),
    "Start": range(2), "Geographic": range(3), "DistanceExponent": [1, 1.5, 8],
    "CurveTolerance": [0.1, 0.01], "Reach": [0.05, 0.4, 30], "FrictionArray": ARRAYS,
    "Bounds": [[0, 1, 0, 1, 0, 0], [-1, 2, 0, 0.5, 0, 3], [0, 0, 0, 1, 0, 1]],
    "BoxTilt": [[0.4, 0, 0], [0.3, -1, 0.2]], "Periodic": [[1, 1, 1], [1, 1, 0], [0, 1, 0]],
    "NumberOfSeeds": [-1, 0, 1, 2, 30], "RandomSeed": [1, 2], "Lambda": [0, 0.01, 1e3],
    "Exponent": [0.1, 0.9, 2],
    "CostExpression": ["sqrt(m) * (1 + x)", "log(1 + m) + s", "sqrt(m) + m^2"],
    "MinimumFaceArea": [0.01, 9], "NumberOfThreads": [1, 2], "MinimumMass": [1e-3, 0.1],
    "MaximumMass": [0.3, 5], "MaximumIterations": [0, 1, 9], "Tolerance": [0, 1],
    "TimeLimit": [1e-9, 100], "NumberOfStarts": [2], "AnnealingRounds": [1],
    "NumberOfModes": [1, 3], "ShowIteration": [0, 2], "LognormalSigma": [0.5, 3],
    "AspectRatio": [[3, 1, 1], [1, 0.5, 2]], "MinimumEdgeLength": [0.1, 0.5],
    "FeatureAngle": [0, 180], "ProbeRadius": [0, 0.2], "TensorArray": ["A"],
    "MassTolerance": [1e-2, 1e-12], "CentroidalSteps": [1, 3]}
OTHER_INPUTS = ("Domain", "Seeds", "FixedSeeds", "Candidates", "Friction")
# These alone decide the total mass.
OF_THE_MASS = ("Input Domain DomainMode Bounds BoxTilt Periodic Geographic DensityArray "
               "UniformDensity PointsAreDensity ValuesAreTotals InvertDensity FlipDensity "
               "ClampNegativeDensity CoordinateColumns").split()


class Combinations(TestCase):
    def kinds_of_input(self):
        """All lie about the unit square or cube, and most have an array rho."""
        draw = np.random.default_rng(0).random
        x, y, z, rho = draw((4, 6))
        kinds = {"table": table(x=x, y=y, rho=rho), "table in 3D": table(x=x, y=y, z=z, rho=rho),
                 "degrees": table(lon=x, lat=y, rho=rho), "sizes": table(rho=rho),
                 "one point": points([[0.5, 0.5]], rho=rho[:1]), "nothing": table(x=x[:0], y=y[:0]),
                 "a line": simple.Line(Point2=[1, 1, 0]), "border": rings(ELL),
                 "figure of eight": rings(ELL[[0, 1, 5, 4]]), "lattice": simple.LatticeSeeds(
                     Repeats=[1, 2, 1]), "raster": in_degrees(image_data(draw((3, 4)))),
                 "sphere": simple.Sphere(Center=[0.5] * 3), "dome": simple.Sphere(EndPhi=90)}
        kinds["friction"] = image(np.where(draw((9, 9)) < 0.15, np.nan, 0.1 + draw((9, 9))),
                                  lower=[-1, -1], upper=[2, 2])
        if HAS_GDAL:
            kinds["polygons"] = simple.OpenDataFile(self.scratch("a.geojson", features(
                *(("Polygon", [square(k / 2, k / 3, 0.5)], {"rho": k + 1}) for k in (0, 1)))))
        for d in (2, 3):
            corners, simplices = blocks(draw([2] * d) < 0.7)
            hidden = image_data(draw([3] * d))
            add_arrays(hidden.GetCellData(), {"vtkGhostType": np.uint8([32] + [0] * (3**d - 1))})
            cells = diagram(unit_box(d), NumberOfSeeds=4, Periodic=[d == 2, 0, 0]).proxy
            kinds.update({f"{name} in {d}D": data for name, data in {
                "box": unit_box(d), "points": points(draw((5, d)), rho=draw(5), A=draw((5, 6))
                                                     + [2, 2, 2, -0.5, -0.5, -0.5]),
                "voxels": image(np.maximum(draw([4] * d) - 0.3, 0)), "holes": source(hidden),
                "samples": image(draw([3] * d) - 0.05, on_points=True), "cells": cells,
                "generators": simple.OutputPort(cells, 1),
                "field": mesh(corners, simplices, on_points=draw(len(corners))),
                "zones": mesh(corners, simplices, on_cells=draw(len(simplices))),
                "blocks": simple.GroupDatasets(Input=[unit_box(d), simple.Box()])}.items()})
        return kinds

    def check_cells(self, result, settings):
        whole = result.whole
        for name in ("Mass", "Volume", "TransportEnergy"):
            self.assertTrue(np.all(whole[name] >= 0), name)
        self.assertTrue(np.isfinite([*whole["Centroid"].ravel(), *whole["Weight"]]).all())
        unserved = result.fields.get("UnservedMass", 0)
        lost = unserved * settings.get("Reach", 0)**settings.get("DistanceExponent", 2)
        self.assert_close([whole["Mass"].sum(), whole["Energy"].sum() + lost],
                          [result.TotalMass, result.TotalEnergy], 1e-9, 1e-12)
        if not settings.get("OutputType"):
            self.assert_close(result.Mass.sum(), result.TotalMass, 1e-6)
        if "Friction" in settings or settings.get("ValuesAreSizes"):
            return
        # Points get a box that grows with their balls.
        data = output(settings["Input"], settings["Input"].Port)
        are_points = data.IsA("vtkTable") or (data.IsA("vtkDataSet") and data.GetMaxCellSize() < 3)
        if "ProbeRadius" in settings and are_points and settings.get("DomainMode") != 2:
            return
        # Its hole is near the tenth of its area that may be capped, which stretching shifts.
        if "AspectRatio" in settings and any(settings.get(name) is self.finned
                                             for name in ("Input", "Domain")):
            return
        lone = simple.PowerDiagram(Seeds=self.middle, **{
            name: settings[name] for name in OF_THE_MASS if name in settings})
        lone = Result(lone, quiet=False)
        self.assertIn("TotalMass", lone.fields, lone.messages)
        self.assert_close(lone.TotalMass, result.TotalMass + unserved, 1e-6)

    def finishes(self, proxy):
        """Its result, or None after one error."""
        result = Result(proxy, quiet=False)
        errors = [text for text in result.messages if "ERROR" in text]
        if errors:
            self.assertEqual((len(result.messages), result.grid.GetNumberOfPoints()), (1, 0))
            self.assertRegex(errors[0], r"(Guard.cxx.*\n.*\)|ERROR: \w+): .*[.:;] .*\.\s*$")
        return None if errors else result

    def run_trial(self, choice, kinds, described):
        make = choice.choice([simple.PowerDiagram, simple.CentroidalPowerDiagram,
                              simple.PrescribedMassDiagram])
        settings = {"NumberOfSeeds": 5, "MaximumIterations": 3, "Input": choice.choice(list(kinds))}
        share = choice.choice([0.03, 0.08, 0.15])
        for name, values in [*VALUES.items(), *((name, list(kinds)) for name in OTHER_INPUTS)]:
            if choice.random() < share * (3 if name in (*OTHER_INPUTS, "DomainMode") else 1):
                settings[name] = choice.choice(values)
        if "Friction" in settings and choice.random() < 0.8:
            settings["Friction"] = "friction"
        # Few kinds of seed have what these two need.
        if make is simple.PowerDiagram and choice.random() < 0.4:
            settings.update(choice.choice([{"TensorArray": "A"}, {
                "WeightArray": "rho", "WeightsAreRadii": 1, "ProbeRadius": 0.1}]),
                Seeds=f"points in {choice.choice([2, 3])}D")
        proxy = make(Input=kinds[settings["Input"]])
        settings = {name: settings[name] for name in proxy.ListProperties() if name in settings}
        described.update(settings, Filter=proxy.GetXMLName())
        settings.update({name: kinds[settings[name]] for name in ("Input", *OTHER_INPUTS)
                         if name in settings})
        simple.SetProperties(proxy, **settings)
        result = self.finishes(proxy)
        if result:
            self.check_cells(result, settings)
            seeds = simple.OutputPort(proxy, choice.randrange(2))
            self.finishes(choice.choice([
                lambda: simple.PowerCellVoxels(Input=seeds, Dimensions=[4, 3, 2]),
                lambda: simple.PowerCellLabels(Input=kinds["zones in 3D"], Seeds=seeds)])())
        return bool(result)

    def test_every_property_is_drawn(self):
        for make in (simple.PowerDiagram, simple.CentroidalPowerDiagram,
                     simple.PrescribedMassDiagram):
            self.assertLessEqual(set(make(Input=unit_box(2)).ListProperties()),
                                 {"Input", *OTHER_INPUTS, *VALUES})

    def test_drawn_combinations(self):
        kinds, solved = self.kinds_of_input(), []
        self.middle, self.finned = points([[0.4, 0.3, 0]]), kinds["blocks in 2D"]
        for data in kinds.values():
            output(data)
        kept = set(simple.GetSources())
        only = os.environ.get("POWERCELLS_TRIALS", "").split()
        for trial in map(int, only or range(TRIALS)):
            described = {}
            with self.subTest(trial=trial, settings=described):
                solved.append(self.run_trial(random.Random(trial), kinds, described))
            self.clear_pipeline(but=kept)
        self.assertTrue(only or 0.3 < np.mean(solved) < 0.9, np.mean(solved))


if __name__ == "__main__":
    main()
