import re
import subprocess


def test_gecode_needs_ten_times_fewer_nodes_with_our_propagator(root):
    output = subprocess.check_output(root / "bazel-bin/examples/gecode/timetable", text=True)
    (optimum, decomposed_nodes), (same, nodes) = re.findall(r"optimum (\d+) in (\d+) nodes", output)
    assert optimum == same and 10 * int(nodes) <= int(decomposed_nodes)
