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


if __name__ == "__main__":
    main()
