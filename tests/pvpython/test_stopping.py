"""A long run can be stopped: by its time limit, or by a button that needs progress to show."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, image, main, solve, unit_box

ENDLESS = 10**6


class Stopping(TestCase):
    def stopped(self, proxy):
        """Without the limit, each of these would outlast the test's own."""
        result = self.warned("Time Limit of", proxy)
        self.assertEqual((result.Converged, result.StopReason), (0, "Stopped at TimeLimit"))
        self.assertEqual(result.Iterations + 1, len(result.history["Energy"]))
        self.assert_close(result.TotalEnergy, result.history["Energy"][-1], rtol=1e-11)
        return result

    def test_a_descent_or_a_search_gives_its_best_state(self):
        for settings in ({"Method": "Lloyd", "Tolerance": 0, "NumberOfSeeds": 3000,
                          "MaximumIterations": 10**9, "NumberOfModes": 1},
                         {"AnnealingRounds": ENDLESS}, {"NumberOfStarts": 10**5}):
            result = self.stopped(simple.CentroidalPowerDiagram(Input=unit_box(3), TimeLimit=0.3,
                                                                **settings))
            self.assert_close(result.TotalEnergy, result.history["Energy"].min(), rtol=1e-11)
            again = solve(unit_box(3), Seeds=result.proxy, Lambda=result.Lambda,
                          MaximumIterations=0)
            self.assert_close(again.TotalEnergy, result.TotalEnergy, rtol=1e-11)

    def test_a_fit_gives_its_least_error(self):
        result = self.stopped(simple.PrescribedMassDiagram(
            Input=unit_box(2), CentroidalSteps=ENDLESS, NumberOfSeeds=500, TimeLimit=0.5))
        self.assert_close(result.MassError.max(), result.history["Residual"][-1], atol=1e-9)
        self.assertLessEqual(result.Residual, max(result.history["Residual"].min(), 1e-6) + 1e-9)

    def test_the_seeds_are_evaluated_however_short_the_time(self):
        data = image(np.tril(np.ones((8, 8))))
        for make in (simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram):
            result = self.stopped(make(Input=data, CostFunction="None", TimeLimit=1e-9))
            self.assert_close(result.Mass, diagram(data).Mass, rtol=1e-12)

    def test_a_first_diagram_that_would_take_minutes_is_made_coarser(self):
        for make in (simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram):
            result = self.warned("Time Limit of .*usual Curve Tolerance", make(
                Input=unit_box(3), NumberOfSeeds=10, DistanceExponent=1, CurveTolerance=1e-9,
                TimeLimit=0.1))
            self.assertEqual((result.Converged, result.Iterations), (0, 0))
            self.assert_close(result.Mass, diagram(unit_box(3), Seeds=result.proxy).Mass, 1e-12)

    def test_a_limit_that_is_not_reached_changes_nothing(self):
        for make in (simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram):
            free, limited = (Result(make(Input=unit_box(2), TimeLimit=limit)) for limit in (0, 1e4))
            np.testing.assert_equal((limited.arrays, limited.fields), (free.arrays, free.fields))
            self.assert_refuses("Time Limit is -1", make(Input=unit_box(2), TimeLimit=-1))

    def test_progress_is_one_percent_from_the_start(self):
        data = image(np.ones((4, 4)))
        for proxy in (simple.PowerDiagram(Input=data), simple.CentroidalPowerDiagram(Input=data),
                      simple.PrescribedMassDiagram(Input=data),
                      simple.PowerCellLabels(Input=data, Seeds=simple.LatticeSeeds())):
            shown = []

            def abort(algorithm, _, shown=shown):
                shown.append(algorithm.GetProgress())
                if 0.01 <= shown[-1] < 1:
                    algorithm.SetAbortExecute(1)

            proxy.GetClientSideObject().AddObserver("ProgressEvent", abort)
            self.assertEqual(Result(proxy).count, 0)
            self.assertEqual([fraction for fraction in shown if fraction > 0][0], 0.01)


if __name__ == "__main__":
    main()
