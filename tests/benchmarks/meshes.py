"""Taking cells to a solver, beside the solve that made them."""

import sys
import tempfile

from paraview import simple

from measuring import diagram, harness, show, timed

sys.path.insert(0, str(harness.ROOT / "python"))
import powercells  # noqa: E402


def solver_meshes():
    for count in (10**4, 10**5):
        grains = simple.PrescribedMassDiagram(Input=harness.unit_box(3), NumberOfSeeds=count,
                                              LognormalSigma=0.5, CentroidalSteps=10)
        solve, _ = timed(grains.UpdatePipeline)
        exact, collapsed = (diagram(harness.unit_box(3), Seeds=simple.OutputPort(grains, 1),
                                    MinimumEdgeLength=length)[0] for length in (0, 0.1))
        with tempfile.TemporaryDirectory() as folder:
            case, _ = timed(lambda: powercells.save(f"{folder}/case.foam", grains))
        for work, seconds in (("Collapsing the edges", collapsed - exact), ("A case", case)):
            show(f"{work} of {count} grains", f"the solve {solve:.3g} s, this {seconds:.3g} s",
                 seconds / solve, at_most=1)


BENCHMARKS = (solver_meshes,)
