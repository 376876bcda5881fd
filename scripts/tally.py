"""Counts the test cases of one run of scripts/test, and prints `N passed, N failed`.

Its arguments are the file of Bazel's build events, and 0 if Bazel succeeded.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree


def verdicts(report: Path) -> Iterator[str]:
    for case in ElementTree.parse(report).iter("testcase"):
        tags = {child.tag for child in case}
        if tags & {"failure", "error"}:
            yield "failed"
        else:
            yield "skipped" if "skipped" in tags or case.get("status") == "notrun" else "passed"


def junit_reports(events: Path) -> Iterator[Path]:
    for line in events.read_text().splitlines():
        for output in json.loads(line).get("testResult", {}).get("testActionOutput", []):
            if output["name"] == "test.xml":
                yield Path(unquote(urlparse(output["uri"]).path))


def main() -> int:
    counts = Counter(v for report in junit_reports(Path(sys.argv[1])) for v in verdicts(report))
    # What does not build reports no case, and a run of no tests shows nothing.
    failed = max(counts["failed"], int(sys.argv[2] != "0" or not counts))
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {failed} failed{skipped}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
