"""A report in a form that a test can compare whole."""

from instances.errors import InputError


def findings(report):
    """One line for each violation, with every field that it has."""
    return [
        " ".join(
            str(field)
            for field in (it.condition, it.buyer, it.good, it.left, it.relation, it.right)
            if field is not None
        )
        + f": {it.message}"
        for it in report.violations
    ]


def conditions(report):
    return {violation.condition for violation in report.violations}


def verdict(check, *arguments):
    """The findings on one line, "ok", or the InputError."""
    try:
        return "; ".join(findings(check(*arguments))) or "ok"
    except InputError as error:
        return f"bad input: {error}"
