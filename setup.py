"""Builds the command with Go, and puts it inside the Python package. pyproject.toml has the rest."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
COMMAND = "./cmd/experiments"


def go(*arguments: str) -> str:
    environment = {**os.environ, "CGO_ENABLED": "1"}
    done = subprocess.run(["go", *arguments], cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"go {arguments[0]} has failed, for the reason above. Pliable needs Go {go_version()} or later.")
    return done.stdout.strip()


def found_in(file: str, pattern: str) -> str:
    return str(re.findall(pattern, (ROOT / file).read_text("utf-8"), re.MULTILINE)[0])


def go_version() -> str:
    return found_in("go.mod", r"^go (\d+\.\d+)")


def check_tools() -> None:
    missing = []
    if not shutil.which("go"):
        missing.append(f"Go {go_version()} or later, from https://go.dev/dl")
    elif not shutil.which(go("env", "CC").split()[0]):
        missing.append("a C compiler: gcc and libc6-dev in Debian and Ubuntu")
    if not shutil.which("pkg-config") or subprocess.run(["pkg-config", "--exists", "clp"]).returncode != 0:
        missing.append("pkg-config and the LP solver CLP: coinor-libclp-dev in Debian and Ubuntu, clp in Homebrew, "
                       "coin-or-Clp-devel in Fedora, coin-or-clp in Arch and conda-forge")
    if missing:
        sys.exit("To build Pliable, please install:\n" + "\n".join(f"  - {tool}" for tool in missing))


def licences() -> str:
    """Returns those of the Go modules and the font, which are part of the binary."""
    template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
    texts = []
    for line in sorted(set(go("list", "-buildvcs=false", "-deps", "-f", template, COMMAND).splitlines()) - {""}):
        module, _, folder = line.partition(" ")
        for file in sorted(Path(folder).iterdir()):
            if file.is_file() and re.match("licen[sc]e|copying", file.name, re.IGNORECASE):
                texts.append(f"==== {module}\n\n{file.read_text('utf-8', 'replace')}")
    return "\n\n".join(texts)


class BuildWithCommand(build_py):  # type: ignore[misc]
    def run(self) -> None:
        check_tools()
        super().run()
        # An editable install uses the checkout's own binary, which make build renews.
        folder = ROOT / "bin" if self.editable_mode else Path(self.build_lib, "pliable", "bin").resolve()
        go("build", "-trimpath", "-buildvcs=false", "-o", str(folder / "experiments"), COMMAND)
        if not self.editable_mode:
            (folder / "LICENSES").write_text(licences(), "utf-8")


class WithBinary(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The binary ties a wheel to a platform, but not to a version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=found_in("internal/files/store/manifest.go", r'^const Release = "(.+)"'),
    distclass=WithBinary,
    cmdclass={"build_py": BuildWithCommand, "bdist_wheel": WheelForAnyPython},
)
