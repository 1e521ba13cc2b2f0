"""What an image does not have, because it is clear, hidden or filled in, gets no mass."""

import struct
import zlib

import numpy as np
from paraview import simple

from harness import (Result, TestCase, add_arrays, arrays_of, diagram, give_a_projection, image,
                     image_data, main, output, source)


def png(rows, colour_type, **extra):
    def chunk(name, content):
        return struct.pack(">I", len(content)) + name + content + struct.pack(
            ">I", zlib.crc32(name + content))

    header = struct.pack(">IIBBBBB", rows.shape[1], len(rows), 8, colour_type, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    chunks = {"IHDR": header, **extra, "IDAT": pixels, "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(name.encode(), chunks[name]) for name in chunks)


class Transparency(TestCase):
    def test_an_inverted_picture_lies_on_white_paper(self):
        for grey, opacity in ((100, 255), (0, 255), (0, 51)):
            corner = np.pad(np.ones((2, 2, 1), np.uint8), [(0, 2), (0, 2), (0, 0)])
            for content in (png(corner * np.uint8([grey] * 3 + [opacity]), 6),
                            png(corner * np.uint8([grey, opacity]), 4),
                            png(corner, 3, PLTE=bytes([0] * 3 + [grey] * 3),
                                tRNS=bytes([0, opacity]))):
                with self.subTest(grey=grey, opacity=opacity, colour_type=content[25]):
                    path = give_a_projection(self.scratch("a.png", content))
                    picture = simple.GDALRasterReader(FileName=[path])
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


def netcdf(values, fill):
    """A file in the classic format with the floats rain(level, y, x), on axes that count from 0."""
    def name(text):
        return struct.pack(">I", len(text)) + text.encode() + b"\0" * (-len(text) % 4)

    def words(*numbers):
        return struct.pack(f">{len(numbers)}I", *numbers)

    axes = dict(zip(("level", "y", "x"), values.shape))
    variables = [(axis, [k], words(0, 0), np.arange(size))
                 for k, (axis, size) in enumerate(axes.items())]
    variables.append(("rain", [0, 1, 2], words(12, 1) + name("_FillValue") + words(5, 1)
                      + struct.pack(">f", fill), values))
    start = 1024
    header = b"CDF\1" + words(0, 10, 3) + b"".join(name(axis) + words(axes[axis]) for axis in axes)
    header, data = header + words(0, 0, 11, 4), b""
    for title, ids, attributes, content in variables:
        header += name(title) + words(len(ids), *ids) + attributes
        header += words(5, 4 * content.size, start + len(data))
        data += content.astype(">f4").tobytes()
    return header.ljust(start, b"\0") + data


class FillValues(TestCase):
    def test_the_readers_setting_is_named_and_works(self):
        for fill in (1e20, 9.999e20, 1e30, 1e36, 9.96921e36, -1e20, -9999, 9999, 32767):
            values = np.full((2, 4, 4), 2.0)
            values[:, 0, 0] = fill
            reader = simple.NetCDFReader(FileName=[self.scratch("a.nc", netcdf(values, fill))])
            cells = simple.PowerDiagram(Input=reader)
            (self.warned if fill in (1e30, 1e36, 9999, 32767) else self.assert_refuses)(
                "fill value.*Replace Fill Value With Nan", cells)
            reader.ReplaceFillValueWithNan = 1
            # Debian 13's reader ignores that setting.
            if np.isnan(arrays_of(output(reader).GetPointData())["rain"]).any():
                self.assert_close(diagram(reader).TotalMass, 17.5, rtol=1e-12)
            else:
                self.assertEqual(simple.GetParaViewVersion().minor, 13)

    def test_a_map_with_one_level_has_no_spacing_across_it(self):
        path = self.scratch("a.nc", netcdf(np.full((1, 4, 5), 2.0), 1e20))
        reader = simple.NetCDFReader(FileName=[path])
        result = diagram(reader, NumberOfSeeds=3, Domain=reader)
        self.assert_close([result.Dimension, result.TotalMass], [2, 24], rtol=1e-12)
        labels = Result(simple.PowerCellLabels(Input=reader, Seeds=result.proxy))
        self.assertEqual(set(labels.SeedId), {0, 1, 2})
        data = image_data(np.ones((2, 2)))
        data.SetSpacing(1, np.inf, 1)
        self.assert_refuses("spacing inf .* axis 1", simple.PowerDiagram(Input=source(data)))

    def test_the_calculator_is_named_and_works(self):
        data = image(np.int32([[1, 2], [65535, 5]]))
        advice = self.warned("65535 in 1 places", simple.PowerDiagram(Input=data)).messages[0]
        formula = advice.split("Calculator: ")[1].strip(" .\n").replace("name", "rho")
        mended = simple.Calculator(Input=data, AttributeType="Cell Data", Function=formula)
        self.assert_close(diagram(mended).TotalMass, 2, rtol=1e-12)

    def test_a_negative_mark_is_not_inverted_into_mass(self):
        result = diagram(image([[1.0, 3], [-9999, -1]]), ClampNegativeDensity=1, InvertDensity=1)
        self.assert_close(result.TotalMass, (2 + 3) / 4, rtol=1e-12)

    def test_large_values_that_are_data_stay(self):
        for values in ([[1e20, 3e19]], [[1e20, 0]], [[9999.0, 5000]], [[65535.0, 0]]):
            self.assert_close(diagram(image(values)).TotalMass, np.mean(values), rtol=1e-12)


if __name__ == "__main__":
    main()
