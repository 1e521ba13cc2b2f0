"""Fetching sources and writing data, for the scripts that make the samples."""

import subprocess
import tempfile
from pathlib import Path

from vtkmodules.vtkCommonDataModel import vtkDataSet
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

DATA = Path(__file__).resolve().parent


def read_from_debian(package: str, path: str) -> bytes:
    """Return one file of a Debian package, without installing the package."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["apt-get", "download", package], cwd=folder, check=True)
        (archive,) = Path(folder).glob("*.deb")
        subprocess.run(["dpkg-deb", "-x", archive, "files"], cwd=folder, check=True)
        return Path(folder, "files", path).read_bytes()


def evaluate_with_npm(package: str, expression: str) -> bytes:
    """Return what Node prints for an expression that requires an npm package."""
    with tempfile.TemporaryDirectory() as folder:
        install = ["npm", "install", "--prefix", folder, "--ignore-scripts", "--no-audit", package]
        subprocess.run(install, check=True)
        return subprocess.check_output(["node", "--print", expression], cwd=folder)


def write_sample(data: vtkDataSet, name: str) -> None:
    """Write a compressed XML file beside the scripts."""
    writer = vtkXMLDataSetWriter()
    writer.SetInputData(data)
    writer.SetFileName(str(DATA / name))
    writer.SetDataModeToBinary()  # Debian 12's ParaView cannot read raw appended data back.
    if not writer.Write():
        raise OSError(f"Cannot write {DATA / name}")
