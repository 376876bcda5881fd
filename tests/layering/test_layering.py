"""A file includes only its own target's files, and the headers of that target's direct deps.

So a BUILD file says all that its sources touch, and visibility decides what they may. Bazel's own
layering check needs Clang's modules.
"""

import json
import re

import pytest

# The machine's libraries. Those of the registry are in third_party/registry.bzl.
FOUND = {"clp": ["coin/"], "mpi": ["mpi.h"]}


def faults(targets, libraries, read):
    """`libraries` has, by name, how each one's headers begin."""
    # The sources of a target that compiles as one unit are in a target of their own.
    units = {each["label"]: each["files"] for each in targets if each["label"].endswith("_files")}
    owners = {h.removeprefix("include/"): each["label"] for each in targets for h in each["hdrs"]}

    def owner(header):
        names = (name for name, starts in libraries.items() if header.startswith(tuple(starts)))
        return owners.get(header) or next((f"//third_party:{name}" for name in names), None)

    for target in targets:
        if target["label"] in units:
            continue
        files = target["files"] + [file for dep in target["deps"] for file in units.get(dep, [])]
        for file in files:
            for mark, header in re.findall(r'^#\s*include (["<])(.+?)[">]', read(file), re.M):
                label = owner(header)
                is_system = mark == "<" and header.partition("/")[0] not in ("absl", "boost")
                if header in files or label in (target["label"], *target["deps"]):
                    continue
                if label:
                    yield f"{file} includes {header}: add {label} to the deps of {target['label']}"
                elif not is_system:
                    yield f"{file} includes {header}: it is in no hdrs, and not in registry.bzl"


def test_the_product_includes_only_what_its_targets_depend_on(root):
    listing = json.loads((root / "bazel-bin/tests/layering/product.json").read_text())
    libraries = listing["registry"] | FOUND
    found = list(faults(listing["targets"], libraries, lambda file: (root / file).read_text()))
    assert len(listing["targets"]) > 50
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("include", "fault"),
    [
        ('"middle.h"', None),
        ("<sys/stat.h>", None),
        ('"low.h"', "add //low to the deps of //top"),
        ('"private.h"', "in no hdrs"),
        ("<zlib.h>", "add //third_party:compression to"),
        ("<boost/graph/dijkstra.hpp>", "not in registry.bzl"),
    ],
)
def test_an_indirect_or_private_header_is_a_fault(include, fault):
    targets = [
        {"label": "//low", "files": ["low.h"], "hdrs": ["low.h"], "deps": []},
        {"label": "//middle", "files": ["private.h"], "hdrs": ["middle.h"], "deps": ["//low"]},
        {"label": "//top:top_files", "files": ["top.cc"], "hdrs": [], "deps": []},
        {"label": "//top", "files": [], "hdrs": [], "deps": ["//middle", "//top:top_files"]},
    ]
    texts = {"top.cc": f"#include {include}\n"}
    found = list(faults(targets, {"compression": ["zlib.h"]}, lambda file: texts.get(file, "")))
    assert [fault in each for each in found] == [True] * bool(fault)
