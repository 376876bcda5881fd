"""Each way of installing, used from a fresh folder outside the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

PROGRAM = """
#include <cstdio>
#include "trailbound/solve.h"
int main() {
  trailbound::Model model;
  const trailbound::Var x = *model.AddVariable("x", {1, 2});
  if (model.Add(trailbound::Table{{x}, {7}}).ok()) return 1;
  if (!model.Add(trailbound::Table{{x}, {7, 4}}).ok()) return 1;
  std::puts(trailbound::Solve(model)->solution->cost.ToString().c_str());
}
"""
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
def prefix(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run(root / "scripts/install", "first", cwd=folder)
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def sources(root, tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("sources")
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root)
    for name in names.split("\0"):
        if (root / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, copy / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in ["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "All"]:
        run("git", *command, cwd=copy)
    return copy


def test_the_installed_program_runs(prefix):
    assert run(prefix / "bin/trailbound", "--version").startswith("trailbound ")


def test_a_cmake_project(prefix, tmp_path):
    (tmp_path / "main.cc").write_text(PROGRAM)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(user CXX)\n"
        "find_package(trailbound 0.1 REQUIRED)\nadd_executable(user main.cc)\n"
        "target_link_libraries(user trailbound::trailbound)\n"
    )
    run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "out", cwd=tmp_path)
    assert run(tmp_path / "out/user") == "4\n"


def test_a_c_program_by_pkg_config(root, prefix, tmp_path):
    environment = os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    flags = run("pkg-config", "--cflags", "--libs", "trailbound", env=environment).split()
    run("cc", root / "examples/from_c.c", *flags, cwd=tmp_path)
    assert run(tmp_path / "a.out").startswith("optimum 6")


def test_another_bazel_workspace(sources, tmp_path):
    folder = tmp_path / "user"
    folder.mkdir()
    (folder / "main.cc").write_text(PROGRAM)
    (folder / "WORKSPACE").write_text(
        f'local_repository(name = "trailbound", path = "{sources}")\n'
        'load("@trailbound//third_party:workspace.bzl", "trailbound_workspace")\n'
        "trailbound_workspace()\n"
    )
    (folder / "BUILD").write_text(
        'cc_binary(name = "user", srcs = ["main.cc"], copts = ["-std=c++20"],'
        ' deps = ["@trailbound", "@trailbound//:testing"])'
    )
    build = ["bazel", "--batch", f"--output_base={tmp_path}/out", "build", "//:user"]
    if "TRAILBOUND_TEST_SCALE" in os.environ:
        run(*build, cwd=folder)
        assert run(folder / "bazel-bin/user") == "4\n"
    else:
        # Another workspace can reuse no object, so this compiles only its file and one of ours.
        run(*build, "@trailbound//api:errors", "--output_groups=compilation_outputs", cwd=folder)
        assert list(folder.glob("bazel-bin/_objs/user/main*.o"))


@pytest.mark.parametrize("way", ["folder", "wheel", "git"])
def test_a_python_environment(sources, tmp_path, way):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    pip = [tmp_path / "venv/bin/pip", "--disable-pip-version-check"]
    wanted = f"git+file://{sources}" if way == "git" else sources
    if way == "wheel":
        run(*pip, "wheel", sources, cwd=tmp_path)
        [wanted] = tmp_path.glob("trailbound-*.whl")
    run(*pip, "install", wanted)
    assert run(tmp_path / "venv/bin/python", "-I", "-c", SCRIPT, cwd=tmp_path) == "4\n"
