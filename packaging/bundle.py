"""Puts beside some binaries the libraries that they load from a conda environment, with licences.

    bundle.py ENVIRONMENT LIBRARY_FOLDER LICENCE_FOLDER BINARY...

auditwheel would leave zlib outside, and does nothing for an archive.
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

RUNTIMES = ("libstdc++.", "libgcc_s.")
# Clp's library is linked to these for the sake of its own program, and calls none of them.
UNUSED = ("libreadline.", "libncurses.", "libtinfo.")
# The packages that leave no file, because they are compiled in.
LINKED_IN = {"gcc_impl_linux-64", "libabseil-static", "libboost-headers", "pybind11", "rapidjson"}


def patchelf(file: Path, *arguments: str) -> list[str]:
    return subprocess.check_output(["patchelf", *arguments, file], text=True).split()


def private_name(library: str) -> str:
    """A process loads one library of each name, and may well have its own Clp or LAPACK."""
    return library.replace(".so", "-trailbound.so", 1)


def bundle_libraries(environment: Path, folder: Path, binaries: Iterable[Path]) -> set[str]:
    """Returns the names of the libraries that it copied."""
    folder.mkdir(parents=True, exist_ok=True)
    copied: set[str] = set()
    waiting = list(binaries)
    while waiting:
        file = waiting.pop()
        subprocess.run(["strip", "--strip-unneeded", file], check=True)
        for name in patchelf(file, "--print-needed"):
            if name.startswith(UNUSED):
                patchelf(file, "--remove-needed", name)
            elif (environment / "lib" / name).exists() and not name.startswith(RUNTIMES):
                patchelf(file, "--replace-needed", name, private_name(name))
                if name not in copied:
                    copied.add(name)
                    waiting.append(folder / private_name(name))
                    shutil.copy(environment / "lib" / name, waiting[-1])
        if file.parent == folder:
            patchelf(file, "--set-soname", file.name)
        patchelf(file, "--remove-rpath")
        relative = os.path.relpath(folder, file.parent)
        patchelf(file, "--force-rpath", "--set-rpath", f"$ORIGIN/{relative}")
    return copied


def copy_licences(package: Path, folder: Path) -> None:
    texts = [file for file in package.glob("*/licenses/**/*") if file.is_file()]
    if not texts:
        sys.exit(f"{package} has no licence")
    folder.mkdir(parents=True, exist_ok=True)
    for text in texts:
        shutil.copyfile(text, folder / text.name)


def bundle_licences(environment: Path, folder: Path, libraries: set[str]) -> None:
    records = (json.loads(file.read_text()) for file in environment.glob("conda-meta/*.json"))
    packages = {record["name"]: record for record in records}
    lines = ["trailbound holds these, as conda-forge built them. Its recipes name the sources.\n"]
    for name, package in sorted(packages.items()):
        if name not in LINKED_IN and libraries.isdisjoint(
            file.removeprefix("lib/") for file in package["files"]
        ):
            continue
        copy_licences(Path(package["extracted_package_dir"]), folder / name)
        lines.append(f"{name} {package['version']}: {package['license']}")
    # GCC's packages hold only its runtime exception. This one has the GPL and the LGPL themselves.
    copy_licences(Path(packages["binutils_impl_linux-64"]["extracted_package_dir"]), folder / "gnu")
    lines.append("libquadmath, from libgcc: LGPL-2.1-or-later")
    (folder / "THIRD-PARTY.txt").write_text("\n".join(lines) + "\n")


def main(environment: Path, libraries: Path, licences: Path, *binaries: Path) -> None:
    bundle_licences(environment, licences, bundle_libraries(environment, libraries, binaries))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
