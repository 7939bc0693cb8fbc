"""Runs tests/windows with a Python for Windows, under Wine: `python -m tools.wine [PYTEST ARGUMENTS]`."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.maven import TOOLS
from tools.waiting import waiting_for

ROOT = TOOLS.parent
HOME = TOOLS / "wine"
PYTHON = HOME / "python"
VERSION = "3.12"
_COMPILER = "x86_64-w64-mingw32-gcc"
_PROGRAMS = {"wine": "wine and wine64", _COMPILER: "gcc-mingw-w64-x86-64-win32", "micromamba": "micromamba"}
_ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "TEKTONIK_"))} | {
    "WINEPREFIX": str(HOME / "prefix"),
    "WINEDEBUG": "-all",
    # With Wine's own C++ runtime, Oxigraph hangs.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=;"
    "msvcp140,msvcp140_1,msvcp140_2,vcruntime140,vcruntime140_1=n",
    "WINEPATH": f"Z:{PYTHON};Z:{PYTHON}/Library/bin".replace("/", "\\"),
    "LC_ALL": "C.UTF-8",
    "DISPLAY": "",
}
# Programs in Rust need this library, which Wine 8 lacks.
_BCRYPT_PRIMITIVES = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
"""
# As pip writes it. Under Wine, pip itself would take minutes.
_MAKE_LAUNCHER = """
import importlib.metadata, sysconfig, distlib.scripts
for script in importlib.metadata.distribution("tektonik").entry_points:
    distlib.scripts.ScriptMaker(None, sysconfig.get_path("scripts")).make(f"{script.name} = {script.value}")
"""


def call(what: str, *command: str | Path, seconds: int = 600, stdin: str = "") -> None:
    """Python under Wine needs pipes as its streams. Wine's services keep them open, so nothing waits for their end."""
    pipe = subprocess.PIPE
    with waiting_for(what), subprocess.Popen(["cat"], stdin=pipe) as output:
        try:
            subprocess.run(
                command,
                input=stdin.encode(),
                stdout=output.stdin,
                stderr=output.stdin,
                env=_ENVIRONMENT,
                cwd=ROOT,
                timeout=seconds,
                check=True,
            )
        finally:
            subprocess.run(["wineserver", "--kill"], env=_ENVIRONMENT, timeout=60)  # only that of WINEPREFIX


def set_up() -> None:
    shutil.rmtree(HOME, ignore_errors=True)
    HOME.mkdir(parents=True)
    create = ("micromamba", "create", "--yes", "--quiet", "--platform", "win-64", "--channel", "conda-forge")
    call("micromamba to fetch Python", *create, "--prefix", PYTHON, f"python={VERSION}")
    (PYTHON / "DLLs/_wmi.pyd").unlink()  # it calls a function that Wine 8 lacks
    call("Wine to set up Windows 10", "sh", "-c", "wine winecfg -v win10 && wineserver --wait")
    library = HOME / "prefix/drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        call("MinGW", _COMPILER, "-shared", "-o", library, "-xc", "-", "-ladvapi32", stdin=_BCRYPT_PRIMITIVES)
    (HOME / "ready").touch()


def install(folder: Path) -> Path:
    """Installs the checkout's wheel into a venv, whose python.exe is only a launcher, as on a user's machine."""
    uv, venv = (sys.executable, "-m", "uv", "--quiet"), folder / "venv"
    call("the wheel", *uv, "build", "--wheel", "--out-dir", folder)
    call("a venv", "wine", PYTHON / "python.exe", "-m", "venv", "--without-pip", f"Z:{venv}")
    (wheel,) = folder.glob("*.whl")
    target = ("--python-platform", "windows", "--python-version", VERSION, "--target", venv / "Lib/site-packages")
    call("uv to fetch wheels", *uv, "pip", "install", *target, "--only-binary", ":all:", wheel, "pytest", "distlib")
    python = venv / "Scripts/python.exe"
    call("tektonik.exe", "wine", python, "-P", "-c", _MAKE_LAUNCHER)
    return python


def main() -> None:
    if missing := [package for program, package in _PROGRAMS.items() if not shutil.which(program)]:
        sys.exit(f"Please install {', '.join(missing)}.")
    try:
        if not (HOME / "ready").exists():
            set_up()
        with tempfile.TemporaryDirectory(dir=HOME) as folder:
            # With no configuration the checkout is not on the path, so the tests meet what is installed.
            (configuration := Path(folder, "pytest.ini")).touch()
            pytest = ("-P", "-m", "pytest", "-c", f"Z:{configuration}", "--rootdir=.", "--noconftest", "-vx")
            python = install(Path(folder))
            call("the tests", "wine", python, *pytest, "tests/windows", *sys.argv[1:], seconds=1800)
    except subprocess.SubprocessError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
