"""pip installs the package from the checkout, from a git URL and from the wheel.

Usage: test_pip.py BUILD. To save minutes, the library is the one that is already built there.
"""

import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = sys.argv.pop()
SCRIPT = """import importlib.metadata, powercells
assert importlib.metadata.version("powercells") == powercells.__version__
print(powercells.power_diagram([[0, 0], [1, 1]]), powercells.__file__)"""


def python(*arguments, **options):
    return subprocess.check_output([sys.executable, *arguments], text=True, **options)


class Pip(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name

    def check(self, source):
        target = f"{self.folder}/site"
        python("-m", "pip", "install", "--no-index", "--no-deps", "--target", target, source,
               f"--config-settings=build-dir={BUILD}")
        self.assertEqual(python("-c", SCRIPT, cwd=target, env={**os.environ, "PYTHONPATH": ""}),
                         f"<Diagram of 2 cells in 2D> {target}/powercells/__init__.py\n")

    def test_the_checkout(self):
        self.check(ROOT)

    @unittest.skipUnless((ROOT / ".git").exists(), "This is no clone.")
    def test_a_git_url(self):
        self.check(f"git+{ROOT.as_uri()}")

    def test_the_wheel(self):
        python(ROOT / "packages/wheels.py", BUILD, self.folder)
        self.check(*pathlib.Path(self.folder).glob("*.whl"))


if __name__ == "__main__":
    unittest.main()
