"""A check with no library installed.

python -m checkers INSTANCE.json CERTIFICATE.json
python -m checkers GADGET.json
"""

import io
import sys
import traceback
from pathlib import Path


def main(paths: list[str]) -> int:
    """Print "ok" or the faults, and return 0, 1, 2 for bad input, or 4 for an error of ours."""
    try:
        return _check(paths)
    except Exception:  # Python's own exit code would be 1, which means "refuted"
        traceback.print_exc()
        return 4


def _check(paths: list[str]) -> int:
    from checkers.certificate import check_certificate
    from checkers.gadget_table import prove
    from checkers.report import Report
    from instances.documents import instance_from
    from instances.gadget import CoverGadget
    from instances.jsontext import parse

    if len(paths) not in (1, 2):
        usage = "usage: python -m checkers (INSTANCE.json CERTIFICATE.json | GADGET.json)"
        print(usage, file=sys.stderr)
        return 2
    try:
        first, *rest = (parse(Path(path).read_text("utf-8-sig")) for path in paths)
        proof = None if rest else prove(CoverGadget.from_document(first))
        if proof is None:
            report = check_certificate(instance_from(first), rest[0])
        else:
            report = Report(proof.violations)
    except (ValueError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(report)
    if proof and proof.threshold is not None and proof.gadget.gap is not None:
        print(f"threshold {proof.threshold}, assuming that {proof.gadget.gap.assumes}")
    return 0 if report else 1


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main(sys.argv[1:]))
