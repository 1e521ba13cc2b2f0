"""Each folder of filters/ includes only what the table in docs/architecture.md allows it."""

import pathlib
import re
import sys
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
FILTERS = ROOT / "filters"


def read_rules():
    """For each folder, from the top down, what it may use, and the tests that cover it."""
    text = (ROOT / "docs/architecture.md").read_text()
    rows = re.findall(r"^\| `([a-z/.]+/)` \|.*\|(.*)\|(.*)\|$", text, re.MULTILINE)
    return [{row[0]: re.findall(r"`(.*?)`", row[column]) for row in rows} for column in (1, 2)]


RULES, TESTS = read_rules()
SOURCES = sorted(path for path in FILTERS.rglob("*") if path.suffix in (".h", ".hpp", ".cxx"))
FRONT = ("./", "vtk/")


def folder_of(path):
    return f"{pathlib.PurePosixPath(path).parent}/"


def is_allowed(path, header):
    """A star stands for all the folders within one."""
    folder = folder_of(path)
    if header.startswith("<"):
        return not header.startswith("<vtk") or folder in FRONT
    return any(rule in (header, folder_of(header)) or (
        rule.endswith("*") and header.startswith(rule[:-1]))
        for rule in [folder, "support/", "powercells.h", "powercells.hpp"] + RULES[folder])


def includes():
    for path in SOURCES:
        for own, other in re.findall(r'#include (?:"(.*)"|(<.*>))', path.read_text()):
            # The build writes the header that exports the classes.
            if not own.endswith("Module.h"):
                yield path.relative_to(FILTERS).as_posix(), own or other


class Layout(unittest.TestCase):
    def test_the_table_has_every_folder(self):
        self.assertEqual({folder_of(path) for path, _ in includes()}, set(RULES))

    def test_every_include_is_allowed(self):
        self.assertEqual([pair for pair in includes() if not is_allowed(*pair)], [])

    def test_the_table_lets_no_folder_use_one_above_it(self):
        folders = list(RULES)
        self.assertEqual([(lower, upper) for row, lower in enumerate(folders)
                          for upper in folders[:row] if is_allowed(f"{lower}A.h", f"{upper}B.h")],
                         [])

    def test_every_folder_names_tests_that_are_there(self):
        self.assertEqual([folder for folder, names in TESTS.items() if not names or not all(
            (ROOT / "tests" / name).exists() for name in names)], [])

    def test_the_front_stays_thin(self):
        self.assertLess(sum(path.read_text().count("\n") for path in SOURCES
                            if folder_of(path.relative_to(FILTERS)) in FRONT), 3500)

    def test_no_solver_asks_which_medium_or_distance_it_has(self):
        asks = re.compile(r"isSquared|\bMetric\b|PointMasses|OutputMedium|dynamic_cast")
        self.assertEqual([path.name for path in (FILTERS / "solver").rglob("*.*")
                          if asks.search(path.read_text())], [])

    def test_wrong_includes_are_caught(self):
        for path, header in [("density/Image.h", "solver/energy/Cost.h"),
                             ("solver/descent/Lloyd.cxx", "medium/convex/ConvexMedium.h"),
                             ("solver/descent/Lloyd.cxx", "diagram/PowerDiagram.h"),
                             ("problem/Problem.h", "<vtkPoints.h>")]:
            self.assertFalse(is_allowed(path, header), (path, header))

    def test_only_support_has_what_is_particular_to_a_platform(self):
        particular = re.compile(r"__builtin|__u?int128|gnu::|#pragma GCC|long double|from_chars|"
                                r'<sys/|<unistd|"/proc|fstream')
        self.assertEqual([path for path in {path for path, _ in includes()}
                          if not path.startswith("support/")
                          and particular.search((FILTERS / path).read_text())], [])


unittest.main(testRunner=unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2))
