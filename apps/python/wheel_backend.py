"""The build backend (PEP 517): CMake builds the module, and this packs it.

scikit-build-core would do the same, but Debian 12 lacks it, and `pip install .` is to work with Debian's packages
alone and without a package index.
"""

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r"project\(nimby VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
SOURCES = ["CMakeLists.txt", "pyproject.toml", "README.md", "cmake", "lib", "solvers", "algorithms", "apps",
           "datasets", "papers", "scripts"]


def metadata() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = ["Metadata-Version: 2.1", "Name: nimby", f"Version: {VERSION}", f"Summary: {project['description']}",
             f"License: {project['license']['text']}", f"Requires-Python: {project['requires-python']}"]
    lines += [f"Requires-Dist: {name}" for name in project["dependencies"]]
    for extra, names in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}"] + [f'Requires-Dist: {name}; extra == "{extra}"' for name in names]
    return "\n".join(lines) + "\n"


def compiled_package(folder: Path) -> dict[str, bytes]:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
    settings = ["-DNIMBY_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
    if not (folder / "CMakeCache.txt").exists():
        settings += ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG", "-DNIMBY_INSTALL=OFF",
                     "-DNIMBY_JOIN_SOURCES=ON"]
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, *settings], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "nimby_python", "--parallel", jobs], check=True)
    return {f"nimby/{path.name}": path.read_bytes() for path in sorted((folder / "python" / "nimby").iterdir())
            if path.is_file()}


def record_of(name: str, contents: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(contents)}\n"


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    """The setting `build-dir` names a build folder to keep and use again."""
    with tempfile.TemporaryDirectory() as scratch:
        files = compiled_package(Path((config_settings or {}).get("build-dir", scratch)))
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    about = f"nimby-{VERSION}.dist-info"
    files[f"{about}/METADATA"] = metadata().encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: nimby\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{about}/RECORD"] = ("".join(record_of(*item) for item in files.items()) + f"{about}/RECORD,,\n").encode()
    name = f"nimby-{VERSION}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, contents in files.items():
            wheel.writestr(path, contents)
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: dict[str, str] | None = None) -> str:
    folder = Path(metadata_directory) / f"nimby-{VERSION}.dist-info"
    folder.mkdir()
    (folder / "METADATA").write_text(metadata())
    return folder.name


def without_caches(item: tarfile.TarInfo) -> tarfile.TarInfo | None:
    return None if Path(item.name).name in ("__pycache__", "node_modules") else item


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    name = f"nimby-{VERSION}"
    with tempfile.TemporaryDirectory() as scratch:
        about = Path(scratch) / "PKG-INFO"
        about.write_text(metadata())
        with tarfile.open(Path(sdist_directory) / f"{name}.tar.gz", "w:gz") as archive:
            for path in [about, *(ROOT / source for source in SOURCES)]:
                archive.add(path, f"{name}/{path.name}", filter=without_caches)
    return f"{name}.tar.gz"
