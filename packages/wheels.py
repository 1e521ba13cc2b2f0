"""Makes wheels and the portable plugin's zip. It is also the backend that pip calls.

The package has no extension module, so a wheel is its files and one library, for any Python 3.
"""

from __future__ import annotations

import base64
import concurrent.futures
import hashlib
import os
import pathlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = pathlib.Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
NAME = f"{PROJECT['name']}-{PROJECT['version']}"
# For each system as the package names it, Zig's target and the wheel's tag.
SYSTEMS = {"linux-x86_64": ("x86_64-linux-gnu.2.17", "manylinux_2_17_x86_64"),
           "linux-arm64": ("aarch64-linux-gnu.2.17", "manylinux_2_17_aarch64"),
           "win32-x86_64": ("x86_64-windows-gnu", "win_amd64"),
           "darwin-x86_64": ("x86_64-macos.11.0", "macosx_11_0_x86_64"),
           "darwin-arm64": ("aarch64-macos.11.0", "macosx_11_0_arm64")}

Files = dict[str, bytes]


def package_in(build: pathlib.Path, *options: str) -> Files:
    """Builds the library. A folder that is already configured keeps its options."""
    if not (build / "CMakeCache.txt").exists():
        try:
            subprocess.run(["cmake", "-S", ROOT, "-B", build, "--log-level=WARNING",
                            "-DPOWERCELLS_BUILD_PLUGIN=OFF", "-DBUILD_TESTING=OFF", *options],
                           check=True)
        except subprocess.CalledProcessError:
            shutil.rmtree(build, ignore_errors=True)
            sys.exit("PowerCells needs a C++17 compiler, Eigen, fast_float and RapidJSON to be "
                     "built: see docs/install.md. Its wheels need none of them.")
    subprocess.run(["cmake", "--build", build, "--config", "Release", "--target", "PowerCellsCore",
                    "--parallel", str(os.cpu_count() or 1)], check=True)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cmake", "--install", build, "--component", "python", "--prefix", folder],
                       check=True, stdout=subprocess.DEVNULL)
        return {path.relative_to(folder).as_posix(): path.read_bytes()
                for path in sorted(pathlib.Path(folder).rglob("*"))
                if path.is_file() and path.suffix not in (".a", ".lib")}


def write_zip(path: pathlib.Path, files: Files) -> str:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/lib/" in name else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def metadata() -> bytes:
    extras = PROJECT["optional-dependencies"]
    lines = ["Metadata-Version: 2.2", f"Name: {PROJECT['name']}", f"Version: {PROJECT['version']}",
             f"Summary: {PROJECT['description']}", f"License: {PROJECT['license']['text']}",
             f"Requires-Python: {PROJECT['requires-python']}",
             *(f"Requires-Dist: {need}" for need in PROJECT["dependencies"]),
             *(f"Provides-Extra: {extra}" for extra in extras),
             *(f'Requires-Dist: {need}; extra == "{extra}"'
               for extra, needs in extras.items() for need in needs),
             "Description-Content-Type: text/markdown", "", ""]
    return "\n".join(lines).encode() + (ROOT / str(PROJECT["readme"])).read_bytes()


def write_wheel(folder: pathlib.Path, package: Files, system: str = "") -> str:
    """With no system, it is for this machine."""
    tag = "py3-none-" + (system or re.sub(r"\W", "_", sysconfig.get_platform()))
    info = f"{NAME}.dist-info"
    about = f"Wheel-Version: 1.0\nGenerator: wheels\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files = {**package, f"{info}/METADATA": metadata(), f"{info}/WHEEL": about.encode()}
    record = [b"%s,sha256=%s,%d\n" % (
        name.encode(), base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"="),
        len(content)) for name, content in files.items()]
    files[f"{info}/RECORD"] = b"".join(record) + f"{info}/RECORD,,\n".encode()
    return write_zip(folder / f"{NAME}-{tag}.whl", files)


def write_portable(folder: pathlib.Path, packages: dict[str, Files]) -> str:
    """With the library of each system in a folder of that name."""
    files = {name.replace("/lib/", f"/lib/{system}/"): content
             for system, package in packages.items() for name, content in package.items()}
    return write_zip(folder / "PowerCells-portable.zip",
                     {"PowerCells.py": files["powercells/portable/PowerCells.py"], **files})


def get_requires_for_build_wheel(config_settings: dict[str, str] | None = None) -> list[str]:
    return [] if shutil.which("cmake") else ["cmake>=3.20"]


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    build = ROOT / (config_settings or {}).get("build-dir", "build/pip")
    return write_wheel(pathlib.Path(wheel_directory), package_in(build))


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    with tarfile.open(f"{sdist_directory}/{NAME}.tar.gz", "w:gz") as archive:
        for path in sorted(ROOT.iterdir()):
            if path.name not in ("build", "dist", "PKG-INFO") and not path.name.startswith("."):
                archive.add(path, f"{NAME}/{path.name}")
        with tempfile.TemporaryDirectory() as folder:
            pathlib.Path(folder, "PKG-INFO").write_bytes(metadata())
            archive.add(f"{folder}/PKG-INFO", f"{NAME}/PKG-INFO")
    return f"{NAME}.tar.gz"


def main(build: pathlib.Path, folder: pathlib.Path, systems: list[str]) -> None:
    """With no systems named, it packs the library of that build, for this machine."""

    def cross_build(system: str) -> Files:
        return package_in(build / "systems" / system, "-GNinja", f"-DZIG={SYSTEMS[system][0]}",
                          f"-DCMAKE_TOOLCHAIN_FILE={ROOT}/cmake/Zig.cmake")

    if systems:
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            packages = dict(zip(systems, pool.map(cross_build, systems)))
    else:
        packages = {f"{sys.platform}-{os.uname().machine.replace('aarch', 'arm')}":
                    package_in(build)}
    for system, package in packages.items():
        print("Made", write_wheel(folder, package, SYSTEMS[system][1] if systems else ""))
    print("Made", write_portable(folder, packages))


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]).resolve(), pathlib.Path(sys.argv[2]),
         list(SYSTEMS) if sys.argv[3:] == ["all"] else sys.argv[3:])
