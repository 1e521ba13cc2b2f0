"""Small diagrams whose moments come from brute-force clipping and exact quadrature."""

import json
import pathlib

import numpy as np

from harness import TestCase, diagram, image, in_box, main, padded, points

CASES = json.loads(pathlib.Path(__file__).with_name("reference-cases.json").read_text())


def run(case):
    seeds = points(case["seeds"], Weight=np.array(case["weights"], float))
    periodic = padded(case["periodic"]).tolist()
    density = case["density"]
    if density is None:
        return diagram(seeds, Periodic=periodic, **in_box(case["lower"], case["upper"]))
    values = np.reshape(density["values"], density["shape"], order="F").astype(float)
    data = image(values, density["association"] == "points", case["lower"], case["upper"])
    return diagram(data, Seeds=seeds, Periodic=periodic)


class ReferenceCases(TestCase):
    def check(self, case):
        result, expected = run(case), case["expected"]
        np.testing.assert_array_equal(result.SeedId, np.flatnonzero(expected["Volume"]))
        self.assertEqual(result.count + result.NumberOfRemovedSeeds, len(case["seeds"]))
        for name in ("Mass", "Volume", "TransportEnergy"):
            self.assert_close(result.by_seed(name, len(case["seeds"])), expected[name],
                              atol=1e-9 * sum(expected[name]))
        size = np.subtract(case["upper"], case["lower"]).max()
        for seed, centroid, mass in zip(result.SeedId, result.Centroid, result.Mass):
            self.assertEqual(mass == 0, expected["Mass"][seed] == 0)
            if mass > 0:
                self.assert_close(centroid[:len(case["lower"])], expected["Centroid"][seed],
                                  atol=1e-9 * size)

    def test_all_match(self):
        self.assertEqual(len(CASES), 46)
        for case in CASES:
            with self.subTest(case["name"]):
                self.check(case)


if __name__ == "__main__":
    main()
