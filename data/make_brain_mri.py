"""Make brain_mri.vti from MRIcron's brain-extracted T1 template. Run with pvpython."""

import gzip
import struct

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from sample_io import read_from_debian, write_sample

SOURCE = "usr/share/mricron/templates/ch2bet.nii.gz"


def parse_nifti(nifti: bytes) -> tuple[NDArray[np.uint8], NDArray[np.float32]]:
    """Return the voxels, indexed [z, y, x], and the first one's position (x, y, z) in mm."""
    nx, ny, nz = struct.unpack_from("<3h", nifti, 42)
    (bits,) = struct.unpack_from("<h", nifti, 72)
    (start,) = struct.unpack_from("<f", nifti, 108)
    affine = np.frombuffer(nifti, "<f4", count=12, offset=280).reshape(3, 4)
    if bits != 8 or not np.array_equal(affine[:, :3], np.eye(3)):
        raise ValueError("Expected 8-bit, axis-aligned voxels of 1 mm")
    return np.frombuffer(nifti, np.uint8, offset=int(start)).reshape(nz, ny, nx), affine[:, 3]


def halve(voxels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Average blocks of 2 x 2 x 2. An odd last slice, here only background, is dropped."""
    nz, ny, nx = (size // 2 for size in voxels.shape)
    blocks = voxels[:2 * nz, :2 * ny, :2 * nx].reshape(nz, 2, ny, 2, nx, 2)
    return np.asarray(blocks.mean(axis=(1, 3, 5)).round(), np.uint8)


def main() -> None:
    voxels, origin = parse_nifti(gzip.decompress(read_from_debian("mricron-data", SOURCE)))
    intensity = halve(voxels)
    array = numpy_to_vtk(intensity.ravel())
    array.SetName("Intensity")

    image = vtkImageData()
    image.SetDimensions(intensity.shape[::-1])
    image.SetSpacing(2, 2, 2)
    image.SetOrigin(*(origin + 0.5))  # A block's centre lies between its voxels.
    image.GetPointData().SetScalars(array)
    write_sample(image, "brain_mri.vti")


if __name__ == "__main__":
    main()
