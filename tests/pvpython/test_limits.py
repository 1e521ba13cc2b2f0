"""Too little memory, aborts and many runs: ParaView lives, and the next Apply works."""

import contextlib
import ctypes
import resource

import numpy as np
from paraview import simple

from harness import Result, TestCase, image, in_box, main, output, points, status, unit_box


@contextlib.contextmanager
def memory_left(megabytes):
    """As under ulimit -v."""
    before = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (status("VmSize") + int(megabytes * 1e6), before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


class Limits(TestCase):
    def test_what_plainly_does_not_fit_is_refused(self):
        t = np.linspace(0.1, 0.9, 50000)[:, None]
        skew_lines = np.concatenate(
            [t * [1, 0, 0] + [0, 0.5, 0.25], t * [0, 1, 0] + [0.5, 0, 0.75]])
        for cause, settings in (
                ("10000000 seeds", dict(NumberOfSeeds=10**7)),
                ("Output Type Simplices", dict(NumberOfSeeds=200000, OutputType="Simplices")),
                ("1000000 starts", dict(NumberOfStarts=10**6, NumberOfSeeds=200)),
                ("200 modes", dict(NumberOfModes=200, NumberOfSeeds=20000, MaximumIterations=0)),
                ("vertices for each seed", dict(Seeds=points(skew_lines))),
                ("an image", dict(Input=image(np.ones((500, 500, 500), np.uint8))))):
            proxy = simple.CentroidalPowerDiagram(**{"Input": unit_box(3), **settings})
            with memory_left(1000):
                self.assert_refuses(f"not enough memory for .*{cause}", proxy)

    def test_copies_of_arrays_that_do_not_fit_are_refused(self):
        cells = simple.PowerDiagram(Input=unit_box(3))
        volume = image(np.ones((250, 250, 250), np.uint8))
        for proxy in (simple.PowerCellVoxels(Input=cells, Dimensions=[250] * 3, CopyCellArrays=1),
                      simple.PowerCellLabels(Input=volume, Seeds=cells, CopyCellArrays=1)):
            with memory_left(1000):
                self.assert_refuses("not enough memory for .*Copy Cell Arrays", proxy)

    def test_running_out_of_memory_anywhere_is_an_error(self):
        outcomes = set()
        volume = image(np.random.default_rng(0).random((40, 40, 40)))
        for megabytes in (1, 3, 9, 14, 20, 30, 45, 60, 80, 2000):
            for make in (simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram):
                proxy = make(Input=volume if megabytes < 30 else unit_box(3), NumberOfSeeds=30000,
                             MaximumIterations=0 if megabytes < 30 else 1, Periodic=[1, 1, 1])
                with memory_left(megabytes):
                    errors = [text for text in self.update_quietly(proxy) if "ERROR" in text]
                self.assertTrue(all("memory" in text or "allocate" in text for text in errors),
                                errors)
                self.assertEqual(output(proxy).GetNumberOfCells() == 0, bool(errors))
                outcomes.add(bool(errors))
                simple.Delete(proxy)
        self.assertEqual(outcomes, {True, False})

    def test_each_stage_can_be_aborted(self):
        patchy = image(np.tril(np.ones((8, 8))))
        for stage, proxy in (
                ("Building", simple.PowerDiagram(Input=patchy)),
                ("Iteration", simple.CentroidalPowerDiagram(Input=patchy, Method="Newton")),
                ("Relaxing", simple.CentroidalPowerDiagram(Input=patchy, NumberOfStarts=4)),
                ("Annealing", simple.CentroidalPowerDiagram(Input=patchy, AnnealingRounds=2)),
                ("Finding", simple.CentroidalPowerDiagram(Input=patchy, NumberOfModes=1)),
                ("Estimating", simple.PrescribedMassDiagram(Input=patchy)),
                ("Iteration", simple.PrescribedMassDiagram(Input=patchy))):
            def abort(algorithm, _, stage=stage):
                if (algorithm.GetProgressText() or "").startswith(stage):
                    algorithm.SetAbortExecute(1)

            observer = proxy.GetClientSideObject().AddObserver("ProgressEvent", abort)
            self.assertEqual(Result(proxy).count, 0, stage)
            proxy.GetClientSideObject().RemoveObserver(observer)
            proxy.NumberOfThreads = 1
            self.assertGreater(Result(proxy).count, 50, stage)

    def test_a_thousand_applies_leak_nothing(self):
        class Heap(ctypes.Structure):
            _fields_ = [("sizes", ctypes.c_size_t * 10)]

        def bytes_in_use():
            mallinfo = ctypes.CDLL(None).mallinfo2
            mallinfo.restype = Heap
            sizes = mallinfo().sizes
            return sizes[4] + sizes[7]

        volume = image(np.ones((3, 3, 3)))
        cells = simple.CentroidalPowerDiagram(Input=volume, NumberOfSeeds=8, MaximumIterations=12)
        fitted = simple.PrescribedMassDiagram(Input=cells, Seeds=cells, **in_box([0] * 3, [1] * 3))
        labels = simple.PowerCellLabels(Input=volume, Seeds=fitted, CopyCellArrays=1)
        for run in range(1300):
            if run == 300:
                before = bytes_in_use()
            cells.RandomSeed = run
            cells.Lambda = -2 if run % 10 == 5 else -1
            self.update_quietly(labels)
        self.assertLess(bytes_in_use() - before, 50_000)


if __name__ == "__main__":
    main()
