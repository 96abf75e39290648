"""`python -m checkers INSTANCE.json CERTIFICATE.json`: a check with no library installed."""

import sys
from pathlib import Path

from checkers.certificate import check_certificate
from instances.documents import instance_from
from instances.jsontext import parse


def main(paths: list[str]) -> int:
    """Print "ok" or the faults, and return 0, 1, or 2 for bad input."""
    if len(paths) != 2:
        print("usage: python -m checkers INSTANCE.json CERTIFICATE.json", file=sys.stderr)
        return 2
    try:
        instance, certificate = (parse(Path(path).read_text("utf-8-sig")) for path in paths)
        report = check_certificate(instance_from(instance), certificate)
    except (ValueError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(report)
    return 0 if report else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
