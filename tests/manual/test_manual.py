"""Runs the code blocks of the README and the manual, and follows their links.

| A block of | Is |
|---|---|
| python | Run after the page's earlier ones. The numbers in a `print`'s comment must be printed. |
| sh | Run in a folder that has the examples: see shell.sh |
| cpp, c, starlark | Quoted from a file that Bazel builds, such as cpp_blocks_test.cc |
| minizinc, wcsp, json | Solved; or, if it is an answer of the command, compared with a real one |
| text, or no language | A diagram or an output |
"""

import contextlib
import io
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
import trailbound as tb

sys.path.insert(0, str(Path(__file__).parents[2]))

from bench.__main__ import parser  # noqa: E402

CHECKOUT = Path(__file__).resolve().parents[2]
PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)
QUOTED = {
    "c": r".*\.[ch]",
    "cpp": r".*\.(cc|h)",
    "starlark": r"BUILD|WORKSPACE|MODULE\.bazel|.*\.bzl",
}


class Block(NamedTuple):
    page: Path
    line: int
    language: str
    text: str

    def __str__(self):
        return f"{self.page.name}:{self.line}"


def read_blocks(page):
    whole = page.read_text()
    for match in FENCED.finditer(whole):
        indent, language, text = match.groups()
        text = re.sub(rf"^{indent}(\$ )?", "", text, flags=re.MULTILINE)
        if not language and re.match(r"trailbound |python3 |bazel |scripts/", text):
            language = "sh"
        yield Block(page, whole.count("\n", 0, match.start()) + 1, language or "text", text)


BLOCKS = [block for page in PAGES for block in read_blocks(page)]


def each(*languages):
    return pytest.mark.parametrize("block", [b for b in BLOCKS if b.language in languages], ids=str)


def test_every_block_is_in_a_language_that_is_checked():
    known = {"python", "sh", "minizinc", "wcsp", "json", "text", *QUOTED}
    assert BLOCKS and [str(block) for block in BLOCKS if block.language not in known] == []


@pytest.fixture
def folder(root, tmp_path, monkeypatch):
    """The current folder, with the examples, and the program installed in PREFIX."""
    shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    for name in "roster.wcsp", "IN.wcsp":
        shutil.copy(CHECKOUT / "examples/roster.wcsp", tmp_path / name)
    links = {
        "bazel-bin": "bazel-bin",
        "PREFIX/bin/trailbound": "bazel-bin/cli/trailbound",
        "PREFIX/bin/trailbound-mpi": "bazel-bin/mpi/trailbound-mpi",
        "PREFIX/share/minizinc/trailbound": "packaging/minizinc/library",
    }
    for link, target in links.items():
        (tmp_path / link).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / link).symlink_to(root / target)
    (solvers := tmp_path / "PREFIX/share/minizinc/solvers").mkdir()
    shutil.copy(root / "packaging/minizinc/trailbound.msc", solvers)
    monkeypatch.setenv("PATH", str(tmp_path / "PREFIX/bin"), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def numbers(text):
    return re.findall(r"-?\d+(?:\.\d+)?", text)


def run_python(block, names):
    """What the block prints. A traceback names the page's own line."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile("\n" * block.line + block.text, block.page, "exec"), names)
    return output.getvalue()


@pytest.mark.parametrize(
    "page", sorted({b.page for b in BLOCKS if b.language == "python"}), ids=lambda page: page.name
)
def test_a_pages_python_runs_and_prints_what_it_says(folder, page):
    names = {"tb": tb}
    for block in BLOCKS:
        if (block.page, block.language) == (page, "python"):
            output = run_python(block, names)
            printed = iter(numbers(output))
            claims = re.findall(r"^ *print\(.*\)  # (.*)", block.text, re.MULTILINE)
            assert all(n in printed for n in numbers(" ".join(claims))), f"{block} prints {output}"


def test_the_readme_prints_a_roster():
    output = run_python(next(block for block in BLOCKS if block.language == "python"), {})
    # There are many optima, so the printed one is checked against the rules.
    roster = [list(map(int, numbers(line))) for line in output.splitlines()]
    assert [sorted(day) for day in zip(*roster, strict=True)] == [[0, 1, 2]] * 7
    assert all((2, 1) not in itertools.pairwise(row) for row in roster)
    assert sum(max(0, 7 - row.count(0) - 4) for row in roster) == 2


def check_recorded(words):
    """The scripts, files and targets that a command names exist, and bench takes its flags."""
    if words[:3] == ["python3", "-m", "bench"]:
        parser().parse_args(words[3:])
        return
    for word in words:
        package, _, name = word.removeprefix("//").removesuffix("...").partition(":")
        if word.startswith("//") and name:
            assert f'"{name}"' in (CHECKOUT / package / "BUILD").read_text(), word
        elif word.startswith(("//", "scripts/", "tests/", ".ci/")):
            assert (CHECKOUT / package).exists(), word


@each("sh")
def test_a_shell_block_runs(folder, block):
    if "minizinc " in block.text and not shutil.which("minizinc"):
        pytest.skip("needs minizinc")
    (recorded := folder / "recorded").touch()
    script = Path(__file__).with_name("shell.sh").read_text() + block.text
    done = subprocess.run(
        ["bash", "-c", script], stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    for command in recorded.read_text().split("\0\n\0")[:-1]:
        check_recorded(command.split("\0"))


def bare_lines(text):
    """Without comments and spaces, in which a quotation may differ from its source."""
    code = (re.sub(r"(^|\s)(//|# ).*|\s", "", line) for line in text.splitlines())
    return [line for line in code if line and line != "..."]


def quotes(lines, source):
    """Whether the source has all the lines, in order. A quotation may leave others out."""
    place = 0
    for line in lines:
        if (place := source.find(line, place)) < 0:
            return False
        place += len(line)
    return True


@pytest.fixture(scope="module")
def sources():
    """By language, the bare text of each file."""
    files = [
        Path(place, name)
        for top in CHECKOUT.iterdir()
        if not top.name.startswith((".", "bazel-"))
        for place, _, names in os.walk(top)
        for name in names
    ]
    return {
        language: ["".join(bare_lines(f.read_text())) for f in files if re.fullmatch(named, f.name)]
        for language, named in QUOTED.items()
    }


@each(*QUOTED)
def test_a_compiled_block_is_quoted_from_a_source_file(sources, block):
    lines = bare_lines(block.text)
    is_quoted = any(quotes(lines, source) for source in sources[block.language])
    assert is_quoted, f"no source has {block}; add it to tests/manual/cpp_blocks_test.cc"


def ask(*words):
    return json.loads(subprocess.check_output(["trailbound", *words, "--json", "--quiet"]))


@each("wcsp", "json")
def test_a_model_is_solved_and_an_answer_has_the_keys_of_a_real_one(folder, block):
    if block.language == "json" and "status" in (shown := json.loads(block.text)):
        solved = ask("solve", "roster.wcsp", "--output", "roster.sol")
        real = [solved, ask("eval", "roster.wcsp", "roster.sol"), ask("conflict", "roster.wcsp")]
        assert any(shown.keys() <= answer.keys() for answer in real)
    else:
        model = folder / ("model.wcsp" if block.language == "wcsp" else "model.cfn")
        model.write_text(block.text)
        assert ask("solve", model)["status"] == "optimal"


@pytest.mark.skipif(shutil.which("minizinc") is None, reason="needs minizinc")
@each("minizinc")
def test_a_minizinc_block_is_solved(minizinc, block):
    assert minizinc(text=block.text).endswith("==========\n")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", page.read_text()))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
