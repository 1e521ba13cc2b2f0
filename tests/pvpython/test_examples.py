"""Each example at a small size: its figures, and that it draws a picture."""

import importlib
import pathlib
import sys
import tempfile

from paraview import simple

from harness import ROOT, TestCase, arrays_of, main, output

sys.path.insert(0, str(ROOT / "examples"))


class Examples(TestCase):
    def figures_of(self, name):
        figure = importlib.import_module("drawing").Figure()
        figures = importlib.import_module(name).run(figure, True)
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder) / "figure.png"
            figure.save(path)
            colours, = arrays_of(
                output(simple.PNGSeriesReader(FileNames=[str(path)])).GetPointData()).values()
        self.assertGreater(colours.std(), 10)
        for view in figure.views:
            simple.Delete(view)
        return figures

    def test_voronoi_and_power(self):
        counts = self.figures_of("voronoi_and_power")
        self.assertTrue(counts["Power"] < counts["Voronoi"] == 20)

    def test_experiments(self):
        energies = self.figures_of("experiments")
        self.assertTrue(energies["Seeds"] > energies["One start"] >= energies["10 starts"])

    def test_minimisers(self):
        energies = self.figures_of("minimisers")["energies"]
        self.assert_close(energies[0], 0.030383775839, atol=1e-12)
        self.assertLess(energies[3], 1.01 * energies[0])

    def test_grains(self):
        excess = self.figures_of("grains")
        self.assertTrue(0 < max(excess["Lattice"], excess["Annealed"]) < 0.003 < excess["Random"])

    def test_convergence(self):
        for rates in self.figures_of("convergence").values():
            self.assert_close(1 - rates["fitted"], 1 - rates["predicted"], rtol=0.05)

    def test_france(self):
        fine, coarse = self.figures_of("france").values()
        self.assertTrue(100 < fine < 300 and 15 < coarse < 50, (fine, coarse))

    def test_bcc_perturbed(self):
        energies = self.figures_of("bcc_perturbed")
        self.assert_close([energies["BCC"], energies["Small"]], [0.014317027949579, 0], atol=1e-14)
        self.assertGreater(energies["Large"], 1e-5)

    def test_lattices(self):
        lattices = self.figures_of("lattices")
        excess, is_stable = lattices.pop("BCC")
        self.assertTrue(abs(excess) < 1e-13 and is_stable)
        self.assertGreater(min(excess for excess, _ in lattices.values()), 1e-4)
        self.assertFalse(lattices["Simple Cubic"][1])

    def test_stippling(self):
        self.assert_close(list(self.figures_of("stippling").values()), [500, 1], atol=2.1e-3)

    def test_quantization(self):
        plain, coded = self.figures_of("quantization").values()
        self.assertGreater(coded["PSNR"], plain["PSNR"])
        self.assertLess(coded["bits a pixel"], plain["bits a pixel"])

    def test_polycrystal(self):
        error, misplaced = self.figures_of("polycrystal").values()
        self.assertTrue(error <= 1e-6 and misplaced < 0.01)

    def test_snapshot(self):
        volume, *counts = self.figures_of("snapshot").values()
        self.assert_close(volume, 3.615**3 / 4, 0.01)
        self.assertEqual(counts, [12, 12])

    def test_measured(self):
        plain, fitted = self.figures_of("measured").values()
        self.assertLess(1 - fitted, 0.7 * (1 - plain))

    def test_protein(self):
        bare, grown = self.figures_of("protein").values()
        self.assertTrue(bare < 40 * 4 / 3 * 3.1416 * 1.7**3 and bare < grown < 5 * bare)

    def test_banded(self):
        self.assert_close(self.figures_of("banded")["largest / smallest"], 20, rtol=3e-6)

    def test_districts(self):
        people = self.figures_of("districts")
        self.assert_close([people["fewest"], people["most"]], 49.7e6 / 13, rtol=2e-3)
        self.assert_close(people["fewest"], people["most"], rtol=3e-9)

    def test_clinics(self):
        count, most, distance, _ = self.figures_of("clinics").values()
        self.assert_close([count, most], [25, 2.5e6], rtol=1e-9)
        self.assertLess(distance, 70)

    def test_reach(self):
        before, after = self.figures_of("reach").values()
        self.assertTrue(0.2 < before < 0.4 < after < 0.7, (before, after))

    def test_crowding(self):
        free, crowded = self.figures_of("crowding").values()
        self.assertLess(crowded, 0.7 * free)

    def test_valley(self):
        straight, timed = self.figures_of("valley").values()
        self.assertLess(timed, 0.9 * straight)

    def test_census(self):
        self.assert_close(*self.figures_of("census").values(), rtol=1e-12)

    def test_mosaic(self):
        self.assert_close(*self.figures_of("mosaic").values(), atol=0.3)

    def test_clusters(self):
        cheap, dear = self.figures_of("clusters").values()
        self.assertTrue(dear < cheap == 12, (cheap, dear))

    def test_exponents(self):
        means = list(self.figures_of("exponents").values())
        self.assertTrue(20 < means[0] < means[1] < means[2] < 200, means)

    def test_globe(self):
        area, _, ratio = self.figures_of("globe").values()
        self.assert_close([area, ratio], [510065881, 1], rtol=3e-6)

    def test_balls(self):
        self.assert_close(list(self.figures_of("balls").values()), [1, 16], rtol=1e-9)

    def test_islands(self):
        area, ratio = self.figures_of("islands").values()
        self.assert_close([area, ratio], [131254.328, 1], rtol=1e-8)

    def test_gear(self):
        part, tetrahedra, error = self.figures_of("gear").values()
        self.assert_close(tetrahedra, part, rtol=1e-11)
        self.assertLessEqual(error, 1e-6)

    def test_remeshing(self):
        before, after, triangles = self.figures_of("remeshing").values()
        self.assertTrue(before < 25 and after > 48, (before, after))
        self.assertEqual(triangles, 2)


if __name__ == "__main__":
    main()
