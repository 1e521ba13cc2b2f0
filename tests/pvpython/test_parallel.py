"""Under MPI and through a server, every filter gives what it gives in one process."""

import itertools
import pathlib
import pickle
import re
import socket
import subprocess
import tempfile

import numpy as np

from harness import MPI_ENVIRONMENT, MPIRUN, ROOT, TestCase, main


def run_cases(*command, port=(), script="cases.py"):
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder) / "results"
        run = subprocess.run([*command, ROOT / "tests/parallel" / script, path, *port],
                             env=MPI_ENVIRONMENT, timeout=300, text=True, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT)
        assert run.returncode == 0, run.stdout
        return pickle.loads(path.read_bytes()), run.stdout


def in_order(arrays):
    """Processes give their cells one after another."""
    keys = [np.reshape(arrays[name], (len(arrays[name]), -1)).T.round(6)
            for name in ("Area", "Centroid", "SeedIds", "SeedId") if name in arrays]
    order = np.lexsort(np.concatenate(keys)) if keys else slice(None)
    return {name: values[order] for name, values in arrays.items()}


class Parallel(TestCase):
    @classmethod
    def setUpClass(cls):
        cls.serial, _ = run_cases("pvpython")

    def check(self, results, but=None):
        for case, expected in self.serial.items():
            if case == but:
                continue
            actual, expected = in_order(results[case]), in_order(expected)
            # Under limits a step fits its masses to a millionth, and rounding decides where within.
            tolerance = 1e-6 if case == "plan" else 1e-9
            for name in ["SeedId"] if case == "labels" else expected.keys() - {"MassError"}:
                with self.subTest(case, array=name):
                    scale = abs(expected[name]).max() * (1e4 if name.startswith("Mode") else 1)
                    self.assert_close(actual[name], expected[name], atol=tolerance * scale)

    def test_ranks(self):
        for ranks in "134":
            with self.subTest(ranks=ranks):
                results, printed = run_cases(*MPIRUN, ranks, "pvbatch")
                self.check(results)
                texts = ("ERR|", "WARN|", "negative values", "no larger than", "Time Limit of")
                printed = re.sub(".*(descent stopped short|outside .* own cell).*", "", printed)
                self.assertEqual([printed.count(text) for text in texts], [2, 1, 1, 1, 1], printed)

    def test_client_and_server(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = str(probe.getsockname()[1])
        with subprocess.Popen([*MPIRUN, "2", "pvserver", f"--server-port={port}"],
                              env=MPI_ENVIRONMENT, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT) as server:
            try:
                self.assertTrue(any("Accepting connection" in line for line in server.stdout))
                self.check(run_cases("pvpython", port=[port])[0], but="explicit grid")
            finally:
                server.terminate()


class SplitMeshes(TestCase):
    def test_what_the_ranks_share_counts_once(self):
        results = [run_cases(*MPIRUN, ranks, "pvbatch", script="split.py")[0] for ranks in "123"]
        for case, total in ((("sphere", "points"), 50), (("image", "points"), 16),
                            (("tetrahedra", "surface"), 600), (("ghosts", "points"), 11**3)):
            self.assert_close(sum(results[0][case]), total, rtol=1e-12)
        self.assertEqual(len(results[0]["sphere", "seeds"]), 50)
        for ranks, case in itertools.product((2, 3), results[0]):
            with self.subTest(case, ranks=ranks):
                self.assert_close(results[ranks - 1][case], results[0][case], rtol=1e-6)


if __name__ == "__main__":
    main()
