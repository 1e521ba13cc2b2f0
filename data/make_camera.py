"""Make camera.png, a copy of scikit-image's photograph. Run with pvpython."""

import hashlib

from sample_io import DATA, read_from_debian

SOURCE = "usr/lib/python3/dist-packages/skimage/data/camera.png"
# Before 0.18, scikit-image shipped a restricted photograph under the same name.
CC0_SHA256 = "b0793d2adda0fa6ae899c03989482bff9a42d3d5690fc7e3648f2795d730c23a"


def main() -> None:
    photograph = read_from_debian("python3-skimage", SOURCE)
    if hashlib.sha256(photograph).hexdigest() != CC0_SHA256:
        raise SystemExit("This camera.png is not the known CC0 photograph: check its licence.")
    (DATA / "camera.png").write_bytes(photograph)


if __name__ == "__main__":
    main()
