"""The comments in which we write what a format has no place for: names, a constant, a maximum."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress

from instances.numbers import Exact, plain, rational

_NAME = re.compile(r'hardmarket: (\S+) stands for (".*")')
_OBJECTIVE = re.compile(r"The objective is (-?[0-9]+(?:/[0-9]+)?) (plus|minus) this file's\.")


class Remarks:
    """The objective is `constant` plus the file's, or less it if `negated`.

    >>> comments = ['hardmarket: x1 stands for "a b"', "The objective is 5 plus this file's."]
    >>> remarks = Remarks(comments)
    >>> remarks.name("x1"), remarks.name("x2"), remarks.constant
    ('a b', 'x2', 5)
    """

    def __init__(self, comments: Iterable[str]) -> None:
        self.constant: Exact = 0
        self.negated = False
        self._names: dict[str, str] = {}
        for comment in map(str.strip, comments):
            if found := _NAME.fullmatch(comment):
                with suppress(ValueError):
                    self._names[found[1]] = json.loads(found[2])
            elif found := _OBJECTIVE.fullmatch(comment):
                self.constant, self.negated = plain(rational(found[1])), found[2] == "minus"

    def name(self, written: str) -> str:
        """The name that one in the file stands for."""
        return self._names.get(written, written)
