"""The rule that runs the Python tests."""

_LAUNCHER = """#!/bin/sh
export PYTHONDONTWRITEBYTECODE=1 MPLCONFIGDIR="$TEST_TMPDIR/matplotlib"
exec {python} -m pytest -q -p no:cacheprovider --durations=3 --rootdir=. \\
  --basetemp="$TEST_TMPDIR/pytest" --junitxml="$XML_OUTPUT_FILE" \\
  -k "$TESTBRIDGE_TEST_ONLY" {tests} "$@"
"""

def _pytest(context):
    tests = [file.short_path for file in context.files.srcs if file.basename.startswith("test_")]
    if not tests:
        fail("srcs has no test_*.py")
    launcher = context.actions.declare_file(context.label.name + ".sh")
    text = _LAUNCHER.format(python = context.file._python.short_path, tests = " ".join(tests))
    context.actions.write(launcher, text, is_executable = True)

    # The tests find what is built where a checkout has it, so pytest also runs them without Bazel.
    built = {"bazel-bin/" + f.short_path: f for f in context.files.data if not f.is_source}
    sources = [file for file in context.files.data if file.is_source]
    files = context.files.srcs + sources + [context.file._python, context.file._conftest]
    return [DefaultInfo(executable = launcher, runfiles = context.runfiles(files, symlinks = built))]

_pytest_test = rule(
    _pytest,
    attrs = {
        "data": attr.label_list(allow_files = True),
        "srcs": attr.label_list(allow_files = [".py"]),
        "_conftest": attr.label(default = "//tests:conftest.py", allow_single_file = True),
        "_python": attr.label(default = "@trailbound_pytest//:python", allow_single_file = True),
    },
    test = True,
)

def tb_pytest(name, tags = [], **attrs):
    """Runs pytest on the folder's test_*.py. `--test_filter` is pytest's `-k`."""
    _pytest_test(name = name, srcs = native.glob(["*.py"]), tags = tags + ["python"], **attrs)

# For a test that reads the whole checkout, of which Bazel cannot make a list: no sandbox, no cache.
READS_CHECKOUT = [
    "external",
    "local",
]
