"""Meshes for finite volumes, judged by OpenFOAM and by MODFLOW, and cells of given sizes."""

import os
import pathlib
import re
import shutil
import subprocess
import sys
import unittest

import numpy as np
from paraview import simple

from harness import ROOT, TestCase, diagram, fit, image, in_box, main, points, solve, unit_box
from shapes import blocks, mesh

sys.path.insert(0, str(ROOT / "python"))
import powercells  # noqa: E402

MODFLOW = shutil.which("mf6", path=f"{ROOT}/build/conda/modflow/bin:{os.environ['PATH']}")
EVEN = {"CostFunction": "None", "Tolerance": 0.02}


class OpenFoam(TestCase):
    def checked(self, result, thickness=1):
        """Returns the patches, and the number of cells."""
        path = pathlib.Path(self.scratch("case.foam"))
        powercells.save(path, result.proxy)
        report = subprocess.run(["checkMesh", "-case", path.parent], text=True, capture_output=True,
                                env={"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}).stdout
        self.assertIn("Mesh OK", report)
        self.assert_close(float(re.search(r"Total volume = (\S+)\. ", report)[1]),
                          thickness * result.whole["Volume"].sum(), 0.01)
        boundary = (path.parent / "constant/polyMesh/boundary").read_text()
        return (dict(re.findall(r"(\w+) \{ type (\w+)", boundary)),
                int(re.search(r" cells: +(\d+)", report)[1]))

    def test_a_box_has_a_patch_for_each_wall(self):
        self.assertEqual(self.checked(solve(unit_box(3), NumberOfSeeds=300, **EVEN)), (
            dict.fromkeys(["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"], "wall"), 300))

    def test_periods_are_cyclic_pairs(self):
        for count, settings in ((300, {}), (1, {}), (300, {"WrapPeriodicCells": 1}),
                                (300, {"MinimumEdgeLength": 0.1}),
                                (50, {"BoxTilt": [0.3, 0, 0.2], **in_box([0] * 3, [1] * 3)})):
            patches, _ = self.checked(solve(unit_box(3), NumberOfSeeds=count, Periodic=[1, 1, 1],
                                            **EVEN, **settings))
            self.assertEqual(set(patches.values()), {"cyclic"})

    def test_cells_round_holes_and_in_pieces_are_mended(self):
        comb = np.ones((7, 7, 2))
        comb[1:, 1::2], comb[0, 2, 0] = 0, 0
        for shape, count in ((simple.Superquadric(ThetaResolution=48, PhiResolution=24), 300),
                             (simple.Superquadric(), 1), (mesh(*blocks(comb)), 12)):
            patches, cells = self.checked(diagram(shape, NumberOfSeeds=count))
            self.assertEqual(patches, {"walls": "wall"})
            self.assertGreaterEqual(cells, count)

    def test_collapsed_faces_that_share_two_edges_stay_apart(self):
        self.checked(fit(simple.Superquadric(ThetaResolution=48, PhiResolution=24),
                         NumberOfSeeds=200, LognormalSigma=0.7, CentroidalSteps=20,
                         MinimumEdgeLength=0.1))

    def test_flat_cells_become_one_layer(self):
        frame = np.ones((5, 5))
        frame[2, 2] = 0
        for count in (1, 40):
            result = diagram(mesh(*blocks(frame)), NumberOfSeeds=count)
            patches, _ = self.checked(result, np.sqrt(0.96 / count))
            self.assertEqual(patches, {"walls": "wall", "frontAndBack": "empty"})

    def test_a_case_keeps_its_settings_and_a_refusal_its_mesh(self):
        path = pathlib.Path(self.scratch("case.foam"))
        (path.parent / "system").mkdir()
        (path.parent / "system/fvSchemes").write_text("mine")
        powercells.save(path, diagram(unit_box(3)).proxy)
        before = (path.parent / "constant/polyMesh/faces").read_text()
        with self.assertRaisesRegex(powercells.InputError, r"stay too .* SeedId \d, at \("):
            powercells.save(path, diagram(simple.Box(ZLength=1e-5),
                                          NumberOfSeeds=2, Periodic=[1, 1, 0]).proxy)
        self.assertEqual((path.parent / "system/fvSchemes").read_text(), "mine")
        self.assertEqual((path.parent / "constant/polyMesh/faces").read_text(), before)

    def test_balls_are_refused(self):
        balls = diagram(unit_box(3), NumberOfSeeds=3, Reach=0.3).proxy
        with self.assertRaisesRegex(powercells.InputError, "curved faces"):
            powercells.save(self.scratch("case.foam"), balls)


class Sizes(TestCase):
    def test_cells_have_the_sizes_and_their_number(self):
        for dimension, low in ((2, 0.02), (3, 0.06)):
            x = np.indices([33] * dimension)[0] / 32
            sizes = image(low * (1 + 2 * x), on_points=True, lower=[0] * dimension,
                          upper=[1] * dimension)
            wanted = (1 / 3, 2 / 9)[dimension - 2] / low**dimension
            for run, settings in ((solve, EVEN), (solve, {"Tolerance": 0.02}),
                                  (fit, {"CentroidalSteps": 5})):
                cells = run(sizes, ValuesAreSizes=1, NumberOfSeeds=-1, **settings)
                self.assert_close(cells.count, wanted, 0.06)
                ratios = cells.Volume**(1 / dimension) / low / (1 + 2 * cells.Centroid[:, 0])
                self.assert_close(np.percentile(ratios, [10, 90]), 1, 0.15)

    def test_bad_sizes_are_refused(self):
        for cause, data, settings in (
                ("has the value 0", image(np.eye(2)), {}),
                ("no array gives", unit_box(2), {}),
                ("call for", image(np.full((2, 2), 1e-5)), {"NumberOfSeeds": -1}),
                ("does not go with", image(np.ones((2, 2))), {"CostFunction": "Entropy"})):
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(Input=data, ValuesAreSizes=1,
                                                                     **settings))


@unittest.skipUnless(MODFLOW, "There is no mf6")
class Modflow(TestCase):
    def heads_of(self, result, head_at, rate):
        """The centres and their heads, which are given beyond a distance of 450 from the well."""
        folder = pathlib.Path(self.scratch("grid.disv")).parent
        powercells.save(folder / "grid.disv", result.proxy)
        rows = (folder / "grid.disv").read_text().split("CELL2D")[1].splitlines()[1:-1]
        centres = np.array([row.split()[1:3] for row in rows], float)
        outer = np.flatnonzero(np.hypot(*centres.T) > 450)
        given = "\n".join(f"1 {row + 1} {head_at(centres)[row]}" for row in outer)
        for name, parts in {
                "mfsim.nam": {"TIMING": "TDIS6 tdis", "MODELS": "GWF6 nam flow", "EXCHANGES": "",
                              "SOLUTIONGROUP 1": "IMS6 ims flow"},
                "tdis": {"DIMENSIONS": "NPER 1", "PERIODDATA": "1 1 1"},
                "ims": {"NONLINEAR": "OUTER_DVCLOSE 1e-7\nOUTER_MAXIMUM 50",
                        "LINEAR": "INNER_DVCLOSE 1e-9\nINNER_RCLOSE 1e-9\nINNER_MAXIMUM 900"},
                "nam": {"PACKAGES":
                        "DISV6 grid.disv\nIC6 ic\nNPF6 npf\nCHD6 chd\nWEL6 wel\nOC6 oc"},
                "ic": {"GRIDDATA": "STRT\nCONSTANT 0"},
                "npf": {"GRIDDATA": "ICELLTYPE\nCONSTANT 0\nK\nCONSTANT 1"},
                "chd": {"DIMENSIONS": f"MAXBOUND {len(outer)}", "PERIOD 1": given},
                "wel": {"DIMENSIONS": "MAXBOUND 1", "PERIOD 1": f"1 1 {rate}"},
                "oc": {"OPTIONS": "HEAD FILEOUT heads", "PERIOD 1": "SAVE HEAD ALL"}}.items():
            (folder / name).write_text("".join(f"BEGIN {title}\n{text}\nEND {title}\n"
                                               for title, text in parts.items()))
        run = subprocess.run([MODFLOW], cwd=folder, text=True, capture_output=True)
        self.assertIn("Normal termination", run.stdout)
        return centres, np.fromfile(folder / "heads", offset=52)

    def test_the_heads_round_a_well_are_thiems(self):
        distances = np.hypot(*(np.indices([401, 401]) * 2.5 - 500))
        sizes = image(4 + 0.1 * distances, on_points=True, lower=[-500] * 2, upper=[500] * 2)
        grid = solve(sizes, ValuesAreSizes=1, NumberOfSeeds=-1, FixedSeeds=points([[0, 0]]), **EVEN)

        def thiem(centres):
            return np.log(np.maximum(np.hypot(*centres.T), 1) / 1000) / (2 * np.pi)

        centres, heads = self.heads_of(grid, thiem, -1)
        self.assertEqual(centres[0].tolist(), [0, 0])
        self.assert_close(heads[1:], thiem(centres)[1:], 0.02)

    def test_cells_that_a_shape_cuts_are_whole(self):
        frame = np.ones((9, 9))
        frame[4, 2:7] = frame[1, 1] = 0
        corners, simplices = blocks(frame)
        for count in (2, 60):
            grid = diagram(mesh(1000 * corners - 500 * (np.ptp(corners, axis=0) > 0), simplices),
                           NumberOfSeeds=count)
            path = pathlib.Path(self.scratch("grid.disv"))
            powercells.save(path, grid.proxy)
            vertices, cells = (path.read_text().split(name)[1].splitlines()[1:-1]
                               for name in ("VERTICES", "CELL2D"))
            places = np.loadtxt(vertices)[:, 1:]
            loops = [places[np.array(row.split()[4:], int) - 1] for row in cells]
            areas = [np.linalg.det(np.stack([np.roll(own, -1, 0), own], 1)).sum() / 2
                     for own in loops]
            self.assertGreater(min(areas), 0)
            self.assert_close(sum(areas), 1e6 * 75 / 81, 1e-12)
        centres, heads = self.heads_of(grid, lambda places: np.full(len(places), 3), 0)
        self.assert_close(heads, 3, 1e-6)


if __name__ == "__main__":
    main()
