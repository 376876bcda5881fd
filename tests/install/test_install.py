"""Each way of installing, used from a fresh folder outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest

EVERYTHING = "TRAILBOUND_TEST_SCALE" in os.environ
slow = pytest.mark.skipif(not EVERYTHING, reason="set TRAILBOUND_TEST_SCALE")

SCRIPT = """
import importlib.resources, trailbound as tb
assert importlib.resources.files(tb).joinpath("py.typed").is_file()
model = tb.Model()
model.add(tb.Table([model.add_variable("x", [1, 2])], [7, 4]))
print(tb.solve(model).cost)
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def root(checkout):
    return checkout


@pytest.fixture(scope="module")
def prefix(sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run(sources / "scripts/install", "first", cwd=folder)
    run("bazel", "shutdown", cwd=sources)
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def sources(root, tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("sources")
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root)
    # With the same flags, the copy reuses our objects.
    for name in [*names.split("\0"), "user.bazelrc"]:
        if (root / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, copy / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (
        ["init"],
        ["add", "--force", "."],
        [*identity, "commit", "--no-gpg-sign", "-m", "All"],
    ):
        run("git", *command, cwd=copy)
    return copy


def assert_works(root, prefix):
    """The command solves, and MiniZinc's file points at it and at the library of globals."""
    answer = run(prefix / "bin/trailbound", "solve", root / "examples/roster.wcsp", "--json")
    assert json.loads(answer)["cost"] == 13
    solvers = prefix / "share/minizinc/solvers"
    solver = json.loads((solvers / "trailbound.msc").read_text())
    assert (solvers / solver["executable"][0]).samefile(prefix / "bin/trailbound")
    assert (solvers / solver["mznlib"] / "redefinitions.mzn").is_file()


def test_the_installed_program_runs(root, prefix):
    assert_works(root, prefix)


def test_a_cmake_project(root, prefix, tmp_path):
    shutil.copy(root / "tests/install/workspace/program.cc", tmp_path / "main.cc")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(user CXX)\n"
        "find_package(trailbound 0.1 REQUIRED)\nadd_executable(user main.cc)\n"
        "target_link_libraries(user trailbound::trailbound)\n"
    )
    abseil = run("pkg-config", "--variable=prefix", "absl_status").strip()
    run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix};{abseil}", cwd=tmp_path)
    run("cmake", "--build", "out", cwd=tmp_path)
    assert run(tmp_path / "out/user") == "4\n"


def test_another_abseil_is_a_compile_error(prefix, tmp_path):
    (tmp_path / "absl/base").mkdir(parents=True)
    (tmp_path / "absl/base/config.h").write_text("#define ABSL_LTS_RELEASE_VERSION 20190808\n")
    header = prefix / "include/trailbound/abseil.h"
    command = [os.environ.get("CXX", "c++"), "-fsyntax-only", "-I", tmp_path, header]
    assert "another Abseil" in subprocess.run(command, capture_output=True, text=True).stderr


@pytest.mark.parametrize("package", ["trailbound", "trailbound-c"])
def test_a_c_program_by_pkg_config(root, prefix, tmp_path, package):
    folders = f"{prefix}/lib/pkgconfig:{os.environ.get('PKG_CONFIG_PATH', '')}"
    environment = os.environ | {"PKG_CONFIG_PATH": folders}
    flags = run("pkg-config", "--cflags", "--libs", package, env=environment).split()
    run(os.environ.get("CC", "cc"), root / "examples/from_c.c", *flags, cwd=tmp_path)
    assert run(tmp_path / "a.out").startswith("optimum 6")


def test_another_bazel_workspace(sources, tmp_path):
    folder = shutil.copytree(sources / "tests/install/workspace", tmp_path / "user")
    bazel = ["bazel", "--batch", f"--output_base={tmp_path}/out"]
    ours = f"--override_repository=trailbound={sources}"
    if EVERYTHING:
        assert run(*bazel, "test", ours, "//:all", cwd=folder).count("PASSED") == 2
    else:
        # Another workspace can reuse no object, so this compiles only its file and one of ours.
        targets = ["//:program", "@trailbound//api:errors"]
        run(*bazel, "build", ours, *targets, "--output_groups=compilation_outputs", cwd=folder)
        assert list(folder.glob("bazel-bin/_objs/program/program*.o"))
    # The macro and the Python library resolve, and the default mode optimises the solver.
    used = "deps(//:lunch_test + @trailbound//python)"
    commands = run(*bazel, "aquery", ours, f'mnemonic("CppCompile", {used})', cwd=folder)
    solver = next(action for action in commands.split("action ") if "/search_unit.cc'" in action)
    assert "-fastbuild/" in solver and " -O2 " in solver


def test_the_module_has_the_packages_version(root):
    version = tomllib.loads((root / "pyproject.toml").read_text())["project"]["version"]
    assert (
        f'name = "trailbound",\n    version = "{version}",' in (root / "MODULE.bazel").read_text()
    )


def test_bazel_runs_every_python_test(sources):
    for test in sources.glob("tests/**/test_*.py"):
        assert "tb_pytest(" in test.with_name("BUILD").read_text(), test


@pytest.fixture
def pip(tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    return [sys.executable, "-m", "pip", "--python", tmp_path / "venv/bin/python"]


@pytest.mark.parametrize("way", ["git", pytest.param("folder", marks=slow)])
def test_a_python_environment(root, sources, pip, tmp_path, way):
    run(*pip, "install", f"git+file://{sources}" if way == "git" else sources)
    assert run(tmp_path / "venv/bin/python", "-I", "-c", SCRIPT, cwd=tmp_path) == "4\n"
    assert_works(root, tmp_path / "venv")


def test_pip_names_all_that_is_missing(sources, pip):
    nothing = {"PKG_CONFIG": "false", "PKG_CONFIG_PATH": "", "CC": "no-such-compiler"}
    environment = os.environ | nothing | {"TRAILBOUND_PACKAGES": "system"}
    done = subprocess.run([*pip, "install", sources], env=environment, capture_output=True)
    assert done.returncode != 0
    assert b"missing here: no-such-compiler, Abseil, Clp, liblzma, zlib." in done.stderr
    assert b"apt-get install g++" in done.stderr
