"""States that were saved with each release, and that use every filter, still give their results.

The files in tests/states are never made again: a release adds its own.
"""

import os
import pathlib
import re
import subprocess

import numpy as np
from paraview import simple

from harness import ROOT, TestCase, arrays_of, main, output

# For a filter of the state, an array and the sum of its squares. A third item is a port.
RESULTS = {
    "0.1.0": {
        "Diagram": ("Energy", 4776149768.916647), "Faces": ("Area", 8883.301573636332),
        "Centroidal": ("Energy", 3565383381.947608), "Masses": ("Weight", 15.69468989249218),
        "Labels": ("Mass", 77841420684.19385)
    },
    "0.2.0": {
        "Centroidal": ("Weight", 106.27691525691887, 1), "Faces": ("Mass", 504397960.35084116, 1),
        "Masses": ("Weight", 0.1526300330129843), "Simplices": ("Volume", 0.12525926483152539, 1),
        "Support": ("TransportEnergy", 89109642.35228074, 1),
        "Labels": ("Mass", 24344510.092888694),
        "Plan": ("Energy", 414376046.287763, 1), "Clusters": ("Energy", 25.591910401741465),
        "Grains": ("NumberOfNeighbors", 3368), "Voxels": ("material", 37769),
        "Fitted": ("Centroid", 1.1119291005263583), "Globe": ("Energy", 226179969061.66507, 1)
    },
    "0.3.0": {
        "Indices": ("VoronoiIndex", 394.0, 1),
        "Balls": ("ExposedArea", 283.14583920774237, 1),
        "Tensors": ("Volume", 0.13990834909209854, 1),
        "Fitted": ("Label", 204.0, 1),
        "Rolled": ("MeshVolume", 0.11112084783896516, 1),
        "Sites": ("CandidateId", 16.0, 1),
        "Travel": ("Mass", 503248474.12269044, 1),
        "Sizes": ("Mass", 2.599567219407138e-14, 1),
        "Surface": ("Volume", 11.818373452603751, 1),
        "Voxels": ("material", 15116)
    }
}

MIGRATION = re.search("(?s)```sh\n(.*?)```", (ROOT / "CHANGELOG.md").read_text())[1]


class States(TestCase):
    def setUp(self):
        # The states name their files from there.
        os.chdir(ROOT)

    def check(self, results):
        for name, (array, expected, *port) in results.items():
            self.assertEqual([text for text in self.update_quietly(simple.FindSource(name))
                              if "descent stopped short" not in text], [])
            data = output(simple.FindSource(name), *port)
            arrays = {**arrays_of(data.GetPointData()), **arrays_of(data.GetCellData())}
            with self.subTest(name):
                self.assert_close(np.sum(arrays[array]**2), expected, rtol=1e-9)
        self.clear_pipeline()

    def test_xml_states(self):
        for release, results in RESULTS.items():
            simple.LoadState(str(ROOT / f"tests/states/{release}.pvsm"))
            self.check(results)

    def test_a_state_from_before_geographic_stays_flat(self):
        simple.LoadState(str(ROOT / "tests/states/0.1.0.pvsm"))
        diagram = simple.FindSource("Diagram")
        self.assertEqual([diagram.Geographic, diagram.DomainMode], ["No", "Input"])

    def test_python_states(self):
        for release, results in RESULTS.items():
            path = self.scratch("state.py", (ROOT / f"tests/states/{release}.py").read_text())
            if release < "0.3.0":
                subprocess.run(["sh", "-c", MIGRATION], cwd=pathlib.Path(path).parent, check=True)
            exec(pathlib.Path(path).read_text(), dict(vars(simple)))
            self.check(results)


if __name__ == "__main__":
    main()
