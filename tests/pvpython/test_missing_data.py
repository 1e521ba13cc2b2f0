"""What an image does not have, because it is clear, hidden or filled in, gets no mass."""

import struct
import zlib

import numpy as np
from paraview import simple

from harness import TestCase, add_arrays, diagram, image, image_data, main, source


def png(rows, colour_type, **extra):
    def chunk(name, content):
        return struct.pack(">I", len(content)) + name + content + struct.pack(
            ">I", zlib.crc32(name + content))

    header = struct.pack(">IIBBBBB", rows.shape[1], len(rows), 8, colour_type, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    chunks = {"IHDR": header, **extra, "IDAT": pixels, "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(name.encode(), content)
                                          for name, content in chunks.items())


class Transparency(TestCase):
    def test_an_inverted_picture_lies_on_white_paper(self):
        for grey, opacity in ((100, 255), (0, 255), (0, 51)):
            corner = np.pad(np.ones((2, 2, 1), np.uint8), [(0, 2), (0, 2), (0, 0)])
            for content in (png(corner * np.uint8([grey] * 3 + [opacity]), 6),
                            png(corner * np.uint8([grey, opacity]), 4),
                            png(corner, 3, PLTE=bytes([0] * 3 + [grey] * 3),
                                tRNS=bytes([0, opacity]))):
                with self.subTest(grey=grey, opacity=opacity, colour_type=content[25]):
                    picture = simple.GDALRasterReader(FileName=[self.scratch("a.png", content)])
                    self.assert_close(diagram(picture, InvertDensity=1).TotalMass,
                                      4 * (255 - grey) * opacity / 255, rtol=1e-12)


class Hidden(TestCase):
    def test_an_l_through_resample_to_image(self):
        parts = [simple.Plane(Origin=[x, y, 0], Point1=[x + 1, y, 0], Point2=[x, y + 1, 0])
                 for x, y in ((0, 0), (1, 0), (0, 1))]
        shape = simple.PassArrays(Input=simple.AppendDatasets(Input=parts), PointDataArrays=[])
        resampled = simple.ResampleToImage(Input=shape, SamplingDimensions=[401, 401, 1])
        for uniform in (0, 1):
            self.assert_close(diagram(resampled, UniformDensity=uniform).TotalMass, 3, rtol=0.005)

    def test_each_way_of_hiding_a_voxel(self):
        for on_points, name, flags in ((False, "vtkGhostType", np.uint8([0, 0, 0, 32])),
                                       (True, "vtkGhostType", np.uint8([0] * 8 + [2])),
                                       (True, "vtkValidPointMask", np.int8([1] * 8 + [0]))):
            data = image_data(np.array([[1.0, 2], [4, 0]]))
            add_arrays(data.GetPointData() if on_points else data.GetCellData(), {name: flags})
            self.assert_close(diagram(source(data), InvertDensity=1).TotalMass, 5 / 4, rtol=1e-12)
            self.assert_close(diagram(source(data), UniformDensity=1).TotalMass, 3 / 4, rtol=1e-12)
            data.GetCellData().RemoveArray("rho")
            result = diagram(source(data), DomainMode="Density Hull")
            self.assert_close([result.TotalMass, result.Volume.sum()], [3 / 4, 7 / 8], rtol=1e-12)


if __name__ == "__main__":
    main()
