"""A file that is there is replaced only by a whole one."""

import contextlib
import os
import pathlib
import resource
import sys

from paraview import simple

from harness import ROOT, TestCase, main, messages, unit_box

sys.path.insert(0, str(ROOT / "python"))
import powercells  # noqa: E402


@contextlib.contextmanager
def file_size_limit(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


class Saving(TestCase):
    def setUp(self):
        self.cells = simple.PowerDiagram(Input=unit_box(2), NumberOfSeeds=500)

    def assert_untouched(self, path):
        self.assertEqual((path.read_text(), list(path.parent.iterdir())), ("good", [path]))

    def test_a_geojson_file_that_does_not_fit(self):
        path = pathlib.Path(self.scratch("cells.geojson", "good"))
        with file_size_limit(8192), messages() as shown:
            simple.SaveData(str(path), self.cells)
        self.assertEqual(["File too large" in text for text in shown], [True])
        self.assert_untouched(path)

    def test_an_svg_file_that_does_not_fit(self):
        path = pathlib.Path(self.scratch("cells.svg", "good"))
        with file_size_limit(8192), self.assertRaises(OSError):
            powercells.save_svg(path, self.cells, dots=0.01)
        self.assert_untouched(path)

    def test_a_link_and_the_permissions_stay(self):
        for name, save in (("a.geojson", lambda path: simple.SaveData(path, self.cells)),
                           ("a.svg", lambda path: powercells.save_svg(path, self.cells, dots=1))):
            target, link = pathlib.Path(self.scratch(name, "old")), self.scratch(name)
            target.chmod(0o640)
            os.symlink(target, link)
            save(link)
            self.assertTrue(os.path.islink(link))
            self.assertGreater(target.stat().st_size, 8192)
            self.assertEqual(target.stat().st_mode & 0o777, 0o640)


if __name__ == "__main__":
    main()
