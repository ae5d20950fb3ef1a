"""Usage: python .ci/notices.py TARGET FILE

Writes to FILE the licences and copyright notices of the crates in permgen's binary for TARGET.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

NOTICE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 80
OPENING = """\
permgen is built with Rust's standard library (MIT OR Apache-2.0, copyright The Rust Project
Developers) and with the crates below. Their licences and notices follow the list.
"""


def cargo(*args: str) -> str:
    return subprocess.check_output(["cargo", *args, "--locked"], encoding="utf-8")


def linked_crates(target: str) -> list[dict]:
    """The metadata of each crate in the binary. Macros and build scripts leave no code there."""
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    # The first line is permgen itself. The others start like `memchr v2.7.4`.
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    crates = {(crate["name"], "v" + crate["version"]): crate for crate in metadata["packages"]}
    return [crates[name_and_version] for name_and_version in sorted(linked)]


def notice_files(crate: dict) -> list[Path]:
    """Some lie deep in the crate, as the one for regex-syntax's tables of Unicode does."""
    files = Path(crate["manifest_path"]).parent.rglob("*")
    notices = sorted(file for file in files if file.is_file() and NOTICE_NAME.match(file.name))
    if not notices:
        sys.exit(f"the crate {crate['name']} has no licence file, so its notice would be missing")
    return notices


def notices(target: str) -> str:
    lines = [OPENING]
    # Many crates have the same text, which is given once.
    sources_of_text: dict[str, list[str]] = defaultdict(list)
    for crate in linked_crates(target):
        lines.append(f"{crate['name']} {crate['version']}: {crate['license']}")
        for file in notice_files(crate):
            text = file.read_text(encoding="utf-8").strip("\n")
            sources_of_text[text].append(f"{crate['name']} {crate['version']}, {file.name}")
    for text, sources in sources_of_text.items():
        lines += ["", RULE, *sources, RULE, "", text]
    return "\n".join(lines) + "\n"


if len(sys.argv) != 3:
    sys.exit(__doc__)
Path(sys.argv[2]).write_bytes(notices(sys.argv[1]).encode())
