"""Make camera.png and cat.png, copies of scikit-image's photographs. Run with pvpython."""

import hashlib

from sample_io import DATA, read_from_debian

FOLDER = "usr/lib/python3/dist-packages/skimage/data"
# Before 0.18, scikit-image shipped a restricted photograph as camera.png.
CC0_PHOTOGRAPHS = {
    "camera.png": ("camera.png",
                   "b0793d2adda0fa6ae899c03989482bff9a42d3d5690fc7e3648f2795d730c23a"),
    "cat.png": ("chelsea.png", "596aa1e7cb875eb79f437e310381d26b338a81c2da23439704a73c4651e8c4bb"),
}


def main() -> None:
    for name, (original, sha256) in CC0_PHOTOGRAPHS.items():
        photograph = read_from_debian("python3-skimage", f"{FOLDER}/{original}")
        if hashlib.sha256(photograph).hexdigest() != sha256:
            raise SystemExit(f"This {original} is not the known CC0 photograph: check its licence.")
        (DATA / name).write_bytes(photograph)


if __name__ == "__main__":
    main()
