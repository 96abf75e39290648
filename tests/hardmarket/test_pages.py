"""The tutorial and the pages beside it, run as written."""

import re
import runpy
import shlex
import shutil
from pathlib import Path


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)


def run_tests_in(path):
    tests = [it for name, it in runpy.run_path(path).items() if name.startswith("test_")]
    assert tests
    for test in tests:
        test()


def test_the_tutorial(cli, root, few_cases, light):
    codes = []
    shutil.copytree(root / "examples", "examples")
    for language, body in blocks(root / "docs/tutorial.md"):
        first, *rest = body.splitlines()
        if language == "json":
            Path("mine.json").write_text(body)
        elif language == "console":
            run = cli(*shlex.split(first)[2:])
            assert [line for line in rest if line not in run.out.splitlines()] == []
            codes.append(run.code)
        else:
            runs = [cli(*shlex.split(line)[1:]) for line in (first, *rest)]
            assert (
                runs[-1].out.splitlines()[-1].split()[:2]
                == runs[-2].out.splitlines()[-1].split()[:2]
            )
            codes.append(max(run.code for run in runs))
    assert codes == [1, 0, 0, 0, 1]


def test_the_python_of_the_ci_page(root, tmp_path):
    sources = [body for language, body in blocks(root / "docs/ci.md") if language == "python"]
    assert sources[0] == (root / "examples/test_my_solver.py").read_text()
    assert len(sources[0].splitlines()) == 10
    for source in sources:
        (tmp_path / "page.py").write_text(source)
        run_tests_in(str(tmp_path / "page.py"))


def test_the_picture_is_what_its_commands_draw(cli, root):
    for language, body in blocks(root / "docs/reports.md"):
        for line in body.splitlines() if language == "sh" else ():
            assert cli(*shlex.split(line)[1:]).code == 0
    assert Path("rounding.svg").read_text() == (root / "docs/images/rounding.svg").read_text()
