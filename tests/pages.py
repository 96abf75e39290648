"""Follow a page of the manual as a reader would, in an empty folder.

    python tests/pages.py README.md docs/guides/*.md

This uses the `hardmarket` on the PATH, so it can try an installed wheel. The blocks that count are:

    a file     a `python` block that opens with `# name.py`, or any block after "... as `name`:"
    python     any other `python` block, which must run
    sh         commands, which must succeed
    console    `$ command`, then all of its output; or no lines, and then the output is not read

A command must exit with 0, unless `$ echo $?` comes next and shows its code. A line of `...` stands
for any lines that are cut, and `...` in a line for any part of that line. Standard error comes
last. Empty lines, the width of a gap and the places where a line wraps do not count.
"""

import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from pathlib import Path

Runner = Callable[[list[str]], tuple[int, str]]
"""From a command's words to its exit code and all that it printed."""

_BLOCK = re.compile(r"(?:as\s`([\w.-]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def blocks(page: Path) -> Iterator[tuple[str, str, str]]:
    """Each block's language, text, and the name under which to save it, if any."""
    for name, language, body in _BLOCK.findall(page.read_text(encoding="utf-8")):
        named = re.match(r"# (\w+\.py)\n", body) if language == "python" else None
        yield language, body, named[1] if named else name


def commands(language: str, body: str) -> list[tuple[str, list[str]]]:
    """The commands of a block, each with the lines that are shown as its output."""
    if language == "sh":
        return [(line, []) for line in body.splitlines()]
    if language == "console":
        runs = map(str.splitlines, re.split(r"^\$ ", body, flags=re.MULTILINE)[1:])
        return [(command, shown) for command, *shown in runs]
    return []


def in_a_process(words: list[str]) -> tuple[int, str]:
    words = {"python": [sys.executable], "pytest": [sys.executable, "-m", "pytest"]}.get(
        words[0], words[:1]
    ) + words[1:]
    done = subprocess.run(words, capture_output=True, text=True, timeout=600)
    return done.returncode, done.stdout + done.stderr


def shows(shown: list[str], printed: str) -> bool:
    """Whether these lines are the output, but for what `...` stands for."""

    def pattern(line: str, following: str) -> str:
        if line == "...":
            return r"(?:.*\n)*"
        parts = (re.escape(it).replace(r"\ ", r"\s") for it in line.split("..."))
        may_wrap = following != "..." and not line.endswith("...")
        return ".*".join(parts) + (r"\s" if may_wrap else r"\n")

    def tidy(lines: list[str]) -> list[str]:
        return [" ".join(it.split()) for it in lines if it.strip()]

    output = "".join(f"{it}\n" for it in tidy(printed.splitlines()))
    lines = tidy(shown)
    return re.fullmatch("".join(map(pattern, lines, [*lines[1:], "..."])), output) is not None


def steps(language: str, body: str) -> list[tuple[str, list[str], str]]:
    """As `commands`, each with the exit code that the page gives it."""
    found: list[tuple[str, list[str], str]] = []
    for command, shown in commands(language, body):
        if command == "echo $?" and found:
            found[-1] = (*found[-1][:2], " ".join(shown))
        else:
            found.append((command, shown, "0"))
    return found


def faults(page: Path, run: Runner = in_a_process) -> Iterator[str]:
    """Follow the page in the current folder, and say where it does not go as written."""
    for language, body, name in blocks(page):
        if name:
            Path(name).write_text(body, encoding="utf-8")
        elif language == "python":
            Path("example.py").write_text(body, encoding="utf-8")
            runpy.run_path("example.py", run_name="__main__")
        for command, shown, expected in steps(language, body):
            code, printed = run(shlex.split(command, comments=True))
            if str(code) != expected:
                yield f"{command}: exit code {code}, not {expected}, after:\n{printed}"
            elif shown and not shows(shown, printed):
                yield f"{command}: the page shows {shown}, and the output is:\n{printed}"


def main(pages: list[str]) -> int:
    failed = False
    for page in [Path(it).resolve() for it in pages]:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            found = list(faults(page))
        print(f"{page.name}: {'FAILED' if found else 'ok'}", *found, sep="\n", flush=True)
        failed = failed or bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
