"""The verdict of `make mutants`, from what `mutmut run` left in mutants/.

A mutant is a copy of a checker with one small change. Each must fail a test, with two exceptions:

- It changes only the wording of a message: text inside one string literal that contains a space.
- equivalent_mutants.toml lists it, with the reason why it cannot change a result.

Any other survivor is printed as an entry for that file, and so is an entry that no longer applies.
"""

import ast
import json
import sys
import tomllib
from collections import Counter
from pathlib import Path

from mutmut.mutation.data import SourceFileMutationData
from mutmut.mutation.diff_apply import get_diff_for_mutant
from mutmut.stats import status_by_exit_code

EQUIVALENT = Path(__file__).with_name("equivalent_mutants.toml")


def mutants():
    """Each mutant's file, name and status, except for those that only reword a message."""
    for path in sorted(Path("checkers").glob("*.py")):
        data = SourceFileMutationData(path=path)
        data.load()
        source = path.read_text("utf-8")
        lines = source.encode().splitlines()

        def place(line, offset, lines=lines):
            return line, len(lines[line - 1][:offset].decode())

        messages = [
            (place(it.lineno, it.col_offset), place(it.end_lineno, it.end_col_offset))
            for it in ast.walk(ast.parse(source))
            if isinstance(it, ast.JoinedStr | ast.Constant) and " " in ast.unparse(it)
        ]
        for name, code in data.exit_code_by_key.items():
            span = data.source_span_by_key[name]
            start, end = (span.start_line, span.start_column), (span.end_line, span.end_column)
            if not any(first <= start and end <= last for first, last in messages):
                yield path, name, status_by_exit_code[code]


def change(path, name):
    """The function and its changed lines. Unlike a mutant's number, they outlast other edits."""
    diff = get_diff_for_mutant(name, path=path).splitlines()[2:]
    added = [line[1:].strip() for line in diff if line.startswith("+")]
    removed = [line[1:].strip() for line in diff if line.startswith("-")]
    function = name.rpartition(".")[2].partition("__mutmut")[0].replace("ǁ", ".")[2:]
    return f"{path.stem}.{function}: " + (" ".join(added) or "without " + " ".join(removed))


def main():
    entries = tomllib.loads(EQUIVALENT.read_text("utf-8"))["equivalent"]
    listed = Counter(mutant for entry in entries for mutant in entry["mutants"] if entry["reason"])
    counts = Counter()
    for path, name, status in mutants():
        if status not in ("killed", "timeout"):
            mutant = change(path, name)
            if status == "survived" and listed[mutant]:
                listed[mutant] -= 1
                status = "equivalent"
            else:
                print(f"{json.dumps(mutant, ensure_ascii=False)},  # {status}: {name}")
        counts[status] += 1
    for mutant in +listed:
        print("listed as equivalent, but not a survivor:", mutant)
    print(f"{counts.total()} mutants:", ", ".join(f"{n} {it}" for it, n in counts.most_common()))
    explained = counts.keys() <= {"killed", "timeout", "equivalent"}
    return 0 if counts and explained and not +listed else 1


if __name__ == "__main__":
    sys.exit(main())
