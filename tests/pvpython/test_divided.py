"""Ranks that divide the seeds among them find the cells that one process does."""

import pathlib
import pickle
import subprocess
import tempfile

import numpy as np

from harness import MPI_ENVIRONMENT, MPIRUN, ROOT, TestCase, main

ORDER = ("Area", "Centroid", "SeedIds", "SeedId")
FAILURES = {"not a number": "row 11998 of the input", "aborted": "was asked to abort",
            "out of memory": "not enough memory"}


def run_divided(ranks):
    """For each case, what each rank got."""
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(
            [*MPIRUN, str(ranks), "pvbatch", "--symmetric", ROOT / "tests/parallel/divided.py",
             folder], env=MPI_ENVIRONMENT, timeout=400, text=True, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)
        assert run.returncode == 0, run.stdout
        parts = [pickle.loads(path.read_bytes()) for path in sorted(pathlib.Path(folder).iterdir())]
    return {case: [part[case] for part in parts] for case in parts[0]}


def joined(parts):
    arrays = {name: np.concatenate([part["arrays"][name] for part in parts])
              for name in parts[0]["arrays"]}
    keys = [column.round(7 if name == "Centroid" else 13) for name in ORDER if name in arrays
            for column in np.atleast_2d(arrays[name].T)]
    return {name: values[np.lexsort(keys)] for name, values in arrays.items()}


def messages_of(parts):
    return [text for part in parts for text in part["messages"]]


class Divided(TestCase):
    @classmethod
    def setUpClass(cls):
        cls.serial = run_divided(1)

    def assert_same(self, actual, expected, tolerance):
        self.assertEqual(set(actual), set(expected))
        for name, values in expected.items():
            values = np.asarray(values)
            if values.dtype.kind == "f":
                np.testing.assert_allclose(actual[name], values, 0, tolerance * abs(values).max(),
                                           err_msg=name)
            else:
                np.testing.assert_array_equal(actual[name], values, name)

    def check(self, case, parts):
        self.assertEqual(parts[0]["divided"], not case.startswith(("few", "on an image")))
        self.assertEqual(messages_of(parts), messages_of(self.serial[case]))
        actual, expected = joined(parts), joined(self.serial[case])
        if case == "accelerated":
            # Its directions are in single precision, so only the course of the descent is alike.
            self.assert_close(actual["Energy"].sum(), expected["Energy"].sum(), rtol=1e-6)
            self.assert_close(actual["Volume"].sum(), 1, atol=1e-12)
            return
        self.assert_same(actual, expected, 1e-9)
        for part in parts:
            self.assert_same(part["fields"], self.serial[case][0]["fields"], 1e-9)
            self.assertTrue(np.all(np.diff(part["arrays"].get("SeedId", [])) >= 0))

    def test_ranks(self):
        for ranks in (2, 3, 8, 16):
            results = run_divided(ranks)
            for case, parts in results.items():
                with self.subTest(case, ranks=ranks):
                    if case in FAILURES:
                        message, = messages_of(parts)
                        self.assertIn(FAILURES[case], message)
                        self.assertEqual([part["arrays"] for part in parts], [{}] * ranks)
                    else:
                        self.check(case, parts)
            # Each rank's cells lie together.
            for case in ("after the failures", "Lloyd, drawn"):
                sides = np.array([np.diff(part["bounds"])[:3:2] for part in results[case]])
                self.assertLess(sides.prod(axis=1).sum(), 1.4)


if __name__ == "__main__":
    main()
