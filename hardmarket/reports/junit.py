"""A verification as JUnit XML: one test case for each claim."""

from xml.etree import ElementTree

from hardmarket.drawing.shapes import printable
from hardmarket.reports import outline, wording
from hardmarket.reports.findings import findings
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from instances import jsontext
from reductions.claims.claim import Verdict


def junit_report(verification: Verification) -> str:
    """The result of `verify` as the text of a JUnit XML file, with a test case for each claim.

    A claim that comes out against expectation is a failure, one left open is an error, and one that
    is assumed or does not apply is skipped. Each case's text says whether it is proved or tested.
    The suite's output has the verdict and the coverage, and its error output the warnings.

    >>> import hardmarket as hm
    >>> 'tests="1" failures="0"' in hm.junit_report(hm.verify([hm.k4()], claims=["lemma-3"]))
    True
    """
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
    said = [verdict(verification), circumstances(verification), wording.totals(verification)]
    said += [outline.EVIDENCE, *wording.constants(verification), *findings(verification)]
    for tag, lines in (("system-out", said), ("system-err", verification.warnings)):
        if lines:
            ElementTree.SubElement(suite, tag).text = "\n".join(map(printable, lines))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _case(row: ClaimResult) -> ElementTree.Element:
    case = ElementTree.Element("testcase", classname="hardmarket", name=row.id)
    tally = row.tally
    counted = f"{tally.cases} cases, {tally.non_vacuous} not vacuous"
    lines = [outline.statement(row), f"{wording.cells(row)[1]}, {row.evidence}: {counted}"]
    if (found := tally.counterexample) is not None:
        lines.append(found["message"])
        lines += [] if row.kind == "table" else jsontext.render(found["instance"]).splitlines()
        lines += [f"replay: {found['replay']}"] if "replay" in found else []
    details = "\n".join(map(printable, lines))
    if not row.ok:
        decided = row.verdict in (Verdict.HOLDS, Verdict.REFUTED)
        message = printable(row.note or f"it holds, but was expected to be {row.expected}")
        tag = "failure" if decided else "error"
        ElementTree.SubElement(case, tag, message=message, type=str(row.verdict)).text = details
    elif row.verdict is Verdict.NOT_APPLICABLE:
        reason = f"assumed: {row.statement}" if row.kind == "assumption" else row.note
        ElementTree.SubElement(case, "skipped", message=printable(reason))
    else:
        ElementTree.SubElement(case, "system-out").text = details
    return case
