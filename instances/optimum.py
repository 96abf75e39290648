"""The optimum that a file states: as a field of its JSON, or in a comment."""

import re
from typing import NamedTuple

from instances import jsontext
from instances.errors import within
from instances.files import Loaded, blaming
from instances.numbers import Exact, plain, rational
from instances.readers.detect import is_json

_COMMENT = r"^(?:c|[\\*#%]|COMMENT *:) +{}[ \r]*$"
_IMPLIED = {"triplets": "matching", "buyers": "rmfup"}
"""The problem that the `optimum` of a document with this field is for."""


class Stated(NamedTuple):
    """An `optimum`, which for a decision is 1 for yes or 0; and its `problem`, if that is named."""

    optimum: Exact
    problem: str | None

    def is_of(self, problem: str) -> bool:
        """Whether it can be this problem's. A graph, say, has an optimum for each of several."""
        return self.problem in (None, problem)


def stated_optimum(file: Loaded) -> Stated | None:
    """What the file states, if anything. An optimum that is no number is an InputError."""
    content = file.content or b""
    is_wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = content.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    if "optimum" not in text:
        return None
    with blaming(file):
        if is_json(text):
            document = jsontext.parse(text)
            implied = next((it for key, it in _IMPLIED.items() if key in document), None)
            optimum, problem = document.get("optimum"), document.get("problem", implied)
        else:
            optimum, problem = (
                _commented(text, r"optimum +(\S+)"),
                _commented(text, "problem +(.+?)"),
            )
        if optimum is None:
            return None
        with within("optimum"):
            return Stated(plain(rational(optimum)), None if problem is None else str(problem))


def _commented(text: str, pattern: str) -> str | None:
    """The pattern's group, in the first comment that has nothing else."""
    found = re.search(_COMMENT.format(pattern), text, re.MULTILINE)
    return None if found is None else found[1]
