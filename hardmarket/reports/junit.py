"""A verification as JUnit XML: one test case for each claim."""

from xml.etree import ElementTree

from hardmarket.drawing.shapes import printable
from hardmarket.reports import wording
from hardmarket.verification.claim import Verdict
from hardmarket.verification.results import ClaimResult, Verification
from instances import jsontext


def junit_report(verification: Verification) -> str:
    """A claim that comes out against expectation is a failure, and one left open is an error."""
    root = ElementTree.Element("testsuites")
    name = printable(f"hardmarket: {wording.subject(verification)}")
    suite = ElementTree.SubElement(root, "testsuite", name=name)
    suite.extend(map(_case, verification.claims))
    if verification.shortfall:
        case = ElementTree.SubElement(suite, "testcase", classname="hardmarket", name="the run")
        ElementTree.SubElement(
            case, "error", message=printable(verification.shortfall), type="undecided"
        )
    counts = {"tests": len(suite)}
    for tag, count in (("failure", "failures"), ("error", "errors"), ("skipped", "skipped")):
        counts[count] = len(suite.findall(f"testcase/{tag}"))
    suite.attrib |= {key: str(count) for key, count in counts.items()}
    del counts["skipped"]  # Jenkins' schema has no such attribute on <testsuites>
    root.attrib |= {key: str(count) for key, count in counts.items()}
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _case(row: ClaimResult) -> ElementTree.Element:
    case = ElementTree.Element("testcase", classname="hardmarket", name=row.id)
    tally = row.tally
    counted = f"{tally.cases} cases, {tally.non_vacuous} not vacuous"
    lines = [row.statement, f"{row.verdict}, {row.evidence}: {counted}"]
    if (found := tally.counterexample) is not None:
        lines += [found["message"], *jsontext.render(found["instance"]).splitlines()]
        lines += [f"replay: {found['replay']}"] if "replay" in found else []
    details = "\n".join(map(printable, lines))
    if not row.ok:
        decided = row.verdict in (Verdict.HOLDS, Verdict.REFUTED)
        message = printable(row.note or f"it holds, but was expected to be {row.expected}")
        tag = "failure" if decided else "error"
        ElementTree.SubElement(case, tag, message=message, type=str(row.verdict)).text = details
    elif row.verdict is Verdict.NOT_APPLICABLE:
        ElementTree.SubElement(case, "skipped", message=printable(row.note))
    else:
        ElementTree.SubElement(case, "system-out").text = details
    return case
