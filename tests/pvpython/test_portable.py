"""The portable plugin as a user gets it, from its zip, and beside the compiled one."""

import os
import pathlib
import shutil
import subprocess
import tempfile

from paraview import simple

from harness import (MPI_ENVIRONMENT, MPIRUN, PLUGIN, ROOT, TestCase, fit, main, sample, solve,
                     unit_box)

START = """
import inspect
vars(inspect).setdefault("getargspec", inspect.getfullargspec)
from paraview.simple import *
def energy(proxy):
    proxy.UpdatePipeline()
    return proxy.FieldData["TotalEnergy"].GetRange()[0]
"""


class Portable(TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(tempfile.mkdtemp(" é"))
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        subprocess.run(["/usr/bin/python3", ROOT / "packages/wheels.py",
                        pathlib.Path(PLUGIN).parents[2], cls.folder], check=True,
                       env={"PATH": os.environ["PATH"]})
        shutil.unpack_archive(cls.folder / "PowerCells-portable.zip", cls.folder)
        cls.portable = f"LoadPlugin({str(cls.folder / 'PowerCells.py')!r}, ns=globals())\n"
        cls.compiled = f"LoadPlugin({PLUGIN!r}, ns=globals())\n"

    def run_script(self, script, *command):
        path = self.folder / "script.py"
        path.write_text(script, "utf-8")
        run = subprocess.run([*(command or ["pvpython"]), path], cwd=self.folder, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=200,
                             env={name: value for name, value in MPI_ENVIRONMENT.items()
                                  if "PLUGIN" not in name})
        self.assertEqual(run.returncode, 0, run.stdout)
        return run.stdout

    def test_a_state_goes_from_one_plugin_to_the_other_and_back(self):
        people = sample("france_population.vti")
        regions = solve(people, Domain=sample("france_border.vtp"), NumberOfSeeds=9,
                        DensityArray=["CELLS", people.CellData[0].Name], Geographic="No")
        grains = fit(unit_box(3), CentroidalSteps=5, Periodic=[1, 0, 1], NumberOfSeeds=8)
        simple.RenameSource("Regions", regions.proxy)
        simple.RenameSource("Grains", grains.proxy)
        simple.Show(regions.proxy).Representation = "Surface With Cell Outlines"
        simple.SaveState(str(self.folder / "state.pvsm"))
        for plugin in (self.portable, self.compiled):
            printed = self.run_script(START + plugin + """
LoadState("state.pvsm")
regions, grains = FindSource("Regions"), FindSource("Grains")
Render()
print(repr(energy(regions)), repr(energy(grains)), regions.Geographic, grains.Geographic)
SaveState("state.pvsm")""")
            self.assertEqual(printed, f"{float(regions.TotalEnergy)!r} "
                                      f"{float(grains.TotalEnergy)!r} 'No' 'Automatic'\n")

    def test_both_may_be_loaded_in_either_order(self):
        use = "cells = CentroidalPowerDiagram(Input=Box(), NumberOfSeeds=5); Show(); Render()\n"
        tell = "print(energy(cells), cells.GetClientSideObject().GetClassName())\n"
        expected = f"{solve(simple.Box(), NumberOfSeeds=5).TotalEnergy} vtkCentroidalPowerDiagram\n"
        for first, second in ((self.compiled, self.portable), (self.portable, self.compiled)):
            self.assertEqual(self.run_script(START + first + use + second + use + tell), expected)

    def test_the_package_alone_brings_the_filters_and_takes_sources(self):
        self.assertEqual(self.run_script("""
import powercells
from paraview import simple
cells = simple.PowerDiagram(Input=powercells.box([0, 0], [2, 3]))
print(powercells.power_diagram(simple.Box(), seeds=simple.LatticeSeeds(Bounds=[-.5, .5] * 3)),
      round(powercells.fields(cells)["TotalMass"], 9), powercells.power_diagram(cells, seeds=cells))
"""), "<Diagram of 128 cells in 3D> 6.0 <Diagram of 100 cells in 2D>\n")

    def test_under_mpi_it_asks_for_the_compiled_plugin(self):
        script = START + self.portable + "PowerDiagram(Input=Box()).UpdatePipeline()"
        printed = self.run_script(script, *MPIRUN, "2", "pvbatch")
        self.assertEqual(printed.count("load the compiled plugin"), 1, printed)


if __name__ == "__main__":
    main()
