"""Each folder of filters/ includes only what the table in docs/architecture.md allows it."""

import pathlib
import re
import sys
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
FILTERS = ROOT / "filters"


def read_rules():
    """For each folder, from the top down, the folders and files that it may use."""
    text = (ROOT / "docs/architecture.md").read_text()
    rows = re.findall(r"^\| `([a-z/.]+/)` \|.*\|(.*)\|$", text, re.MULTILINE)
    return {folder: re.findall(r"`(.*?)`", uses) for folder, uses in rows}


RULES = read_rules()


def folder_of(path):
    return f"{pathlib.PurePosixPath(path).parent}/"


def is_allowed(path, header):
    """A star stands for all the folders within one."""
    folder = folder_of(path)
    if header.startswith("<"):
        return not header.startswith("<vtk") or folder.startswith(("./", "adapters/"))
    return any(rule in (header, folder_of(header)) or (
        rule.endswith("*") and header.startswith(rule[:-1]))
        for rule in [folder, "support/"] + RULES[folder])


def includes():
    for path in sorted([*FILTERS.rglob("*.h"), *FILTERS.rglob("*.cxx")]):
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

    def test_wrong_includes_are_caught(self):
        for path, header in [("density/Image.h", "solver/energy/Cost.h"),
                             ("solver/descent/Lloyd.cxx", "medium/convex/ConvexMedium.h"),
                             ("solver/descent/Lloyd.cxx", "diagram/PowerDiagram.h"),
                             ("diagram/Domain.h", "<vtkPoints.h>")]:
            self.assertFalse(is_allowed(path, header), (path, header))

    def test_only_support_has_what_is_particular_to_a_platform(self):
        particular = re.compile(r"__builtin|__u?int128|gnu::|#pragma GCC|long double|from_chars|"
                                r'<sys/|<unistd|"/proc|fstream')
        self.assertEqual([path for path in {path for path, _ in includes()}
                          if not path.startswith("support/")
                          and particular.search((FILTERS / path).read_text())], [])


unittest.main(testRunner=unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2))
