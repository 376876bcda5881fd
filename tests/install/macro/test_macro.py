import subprocess

import pytest


@pytest.mark.parametrize(
    ("claim", "expected"),
    [("cost", "the cost 75"), ("status", "the status infeasible"), ("work", "at most 0 of work")],
)
def test_a_false_claim_fails(root, tmp_path, claim, expected):
    (tmp_path / "cli").symlink_to(root / "bazel-bin/cli")
    (tmp_path / "tests").symlink_to(root / "tests")
    script = root / f"bazel-bin/tests/install/macro/wrong_{claim}.sh"
    done = subprocess.run(script, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr == f"tests/install/macro/price.cfn: expected {expected}\n"
    assert "optimal, cost 7.5" in done.stdout
