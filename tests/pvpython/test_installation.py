"""What cmake --install and CPack give works wherever it is put."""

import os
import pathlib
import shutil
import subprocess
import tempfile

from harness import PLUGIN, ROOT, TestCase, main

BUILD = pathlib.Path(PLUGIN).parents[2]
MAIN_JOB = """
from paraview.simple import *
people = OpenDataFile("share/PowerCells/data/france_population.vti")
cells = CentroidalPowerDiagram(Input=people, CostFunction="None", NumberOfSeeds=13)
cells.UpdatePipeline()
print("cells:", cells.GetDataInformation().GetNumberOfCells())
print(open("/proc/self/maps").read())
"""


def run(*command, **options):
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


class Installation(TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def check_main_job(self, prefix):
        printed = run("pvpython", "-c", MAIN_JOB, cwd=prefix,
                      env={**os.environ, "PV_PLUGIN_PATH": str(prefix / "lib/PowerCells")})
        self.assertIn("cells: 13\n", printed)
        self.assertNotIn(str(BUILD), printed)
        self.assertNotIn("ERR|", printed)
        plain = {name: value for name, value in os.environ.items() if "PLUGIN" not in name}
        printed = run("pvpython", "-c", "import powercells" + MAIN_JOB, cwd=prefix,
                      env={**plain, "PYTHONPATH": str(prefix / "lib/PowerCells/python")})
        self.assertIn("cells: 13\n", printed)

    def test_a_moved_prefix_serves_paraview_and_another_project(self):
        run("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.check_main_job(prefix)
        run("cmake", "-S", ROOT / "tests/install", "-B", self.folder / "consumer", "-G", "Ninja",
            f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", self.folder / "consumer")
        self.assertEqual(run(self.folder / "consumer/InVtk"), "0.0143170279496\n")
        for program in (self.folder / "consumer/InCxx", self.folder / "consumer/InC"):
            self.assertEqual(run(program), "1.333333333 0.666666667\n")
            self.assertNotIn("vtk", run("ldd", program))

    def test_the_packages(self):
        run("cpack", "-B", self.folder, cwd=BUILD)
        shutil.unpack_archive(*self.folder.glob("*.tar.gz"), self.folder / "tar")
        self.check_main_job(*(self.folder / "tar").iterdir())
        run("dpkg-deb", "--extract", *self.folder.glob("*.deb"), self.folder / "deb")
        self.check_main_job(self.folder / "deb/usr")


if __name__ == "__main__":
    main()
