"""Installs each file that release.py has built, outside the checkout and with no Rust on the PATH, and runs it.

    python scripts/try_release.py dist
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Callable
from pathlib import Path

from release import PROGRAM, platform_name


def from_wheel(built: Path, folder: Path) -> Path:
    [wheel] = built.glob("*.whl")
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if sys.platform == "win32" else "bin")
    install = [str(programs / "python"), "-m", "pip", "install", "--quiet", "--no-index", str(wheel)]
    subprocess.run(install, cwd=folder, env={**os.environ, "PATH": str(programs)}, check=True)
    return programs


def from_archive(built: Path, folder: Path) -> Path:
    [archive] = (path for path in built.glob(f"*-{platform_name()}.*") if path.suffix != ".vsix")
    shutil.unpack_archive(archive, folder)
    [programs] = folder.iterdir()
    return programs


def from_extension(built: Path, folder: Path) -> Path:
    [package] = built.glob("*.vsix")
    shutil.unpack_archive(package, folder, "zip")
    programs = folder / "extension" / "server"
    # Python drops the permissions in a zip file, and VS Code keeps them.
    (programs / PROGRAM).chmod(0o755)
    return programs


def works(programs: Path, project: Path) -> bool:
    """Whether the program finds a bug beside a deeply nested term, and starts as a server."""
    program = shutil.which("hornlens", path=str(programs))
    if program is None:
        return False
    (project / "loop.pl").write_text(f"loop(L) :- L = [a|L].\ndeep({'s(' * 100_000}0{')' * 100_000}).\n")
    environment = {**os.environ, "PATH": str(programs)}
    check = subprocess.run([program, "check", "--format", "json"], cwd=project, env=environment, capture_output=True)
    request = b'{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}'
    frame = b"Content-Length: %d\r\n\r\n%s" % (len(request), request)
    server = subprocess.run([program, "serve"], cwd=project, env=environment, input=frame, capture_output=True)
    codes = [found["code"] for found in json.loads(check.stdout or "[]")]
    return (check.returncode, codes) == (1, ["occurs-check"]) and b"hoverProvider" in server.stdout


def main() -> None:
    built = Path(sys.argv[1]).resolve()
    ways: dict[str, Callable[[Path, Path], Path]] = {"wheel": from_wheel, "archive": from_archive, "vsix": from_extension}
    failed = False
    for name, install in ways.items():
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as project:
            is_good = works(install(built, Path(folder)), Path(project))
        print(f"{'ok' if is_good else 'not ok'} the program in the {name} checks and serves")
        failed |= not is_good
    sys.exit(failed)


if __name__ == "__main__":
    main()
