"""Builds what a release has for this platform: a source archive, a wheel, an archive of the program, and a .vsix.

    python -m pip install -r scripts/release-requirements.txt
    npm ci --ignore-scripts --prefix editors/vscode
    python scripts/release.py dist [--tag v0.1.0]

The program is built once, from the source archive, so that a file missing there is noticed.
"""

import argparse
import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTENSION = ROOT / "editors" / "vscode"
PROGRAM = "hornlens.exe" if sys.platform == "win32" else "hornlens"


def version(tag: str | None) -> str:
    """The one version that the crate, the extension and the tag must all have."""
    crate: str = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["package"]["version"]
    extension = json.loads((EXTENSION / "package.json").read_text("utf-8"))["version"]
    if extension != crate:
        sys.exit(f"Cargo.toml has version {crate}, but editors/vscode/package.json has {extension}.")
    if tag not in (None, f"v{crate}"):
        sys.exit(f"The tag is {tag}, but Cargo.toml has version {crate}.")
    return crate


def platform_name() -> str:
    """As VS Code names it, such as linux-x64."""
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    return f"{sys.platform}-{processor}"


def build_wheel(output: Path) -> Path:
    command = [sys.executable, "-m", "maturin", "build", "--release", "--sdist", "--out", str(output)]
    environment = {"CARGO_TARGET_DIR": str(ROOT / "target"), **os.environ}
    if sys.platform == "linux":
        # Zig links against glibc 2.17, so the program runs on older systems than the one that builds it.
        command += ["--zig", "--compatibility", "manylinux2014"]
        environment["CARGO_ZIGBUILD_PYTHON_PATH"] = sys.executable
    elif sys.platform == "win32":
        # The program must not need the Visual C++ runtime.
        environment["RUSTFLAGS"] = "-C target-feature=+crt-static"
    subprocess.run(command, cwd=ROOT, env=environment, check=True)
    [wheel] = output.glob("*.whl")
    return wheel


def unpack_program(wheel: Path, folder: Path) -> Path:
    program = folder / PROGRAM
    with zipfile.ZipFile(wheel) as archive:
        [member] = (name for name in archive.namelist() if name.endswith(f"/scripts/{PROGRAM}"))
        program.write_bytes(archive.read(member))
    program.chmod(0o755)
    return program


def main() -> None:
    parser = argparse.ArgumentParser(description="Builds a release for this platform.")
    parser.add_argument("output", type=Path, help="a folder that is new or empty")
    parser.add_argument("--tag", help="fail unless this is the tag of the version")
    options = parser.parse_args()
    name = f"hornlens-{version(options.tag)}-{platform_name()}"
    output: Path = options.output.resolve()
    if output.exists() and any(output.iterdir()):
        sys.exit(f"{output} is not empty.")
    wheel = build_wheel(output)
    with tempfile.TemporaryDirectory() as stage:
        folder = Path(stage, name)
        folder.mkdir()
        program = unpack_program(wheel, folder)
        for document in ("README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"):
            shutil.copy(ROOT / document, folder)
        shutil.copytree(ROOT / "docs", folder / "docs")
        shutil.make_archive(str(output / name), "zip" if sys.platform == "win32" else "gztar", stage, name)
        package = ["node", str(EXTENSION / "scripts" / "package.mjs"), str(output / f"{name}.vsix")]
        subprocess.run(package, env={**os.environ, "HORNLENS": str(program)}, check=True)


if __name__ == "__main__":
    main()
