"""A qualification as JUnit XML: a test case for each scenario."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sincos_tools.qualifying.wording import HEADER, Summary, cells


def junit_text(summary: Summary) -> str:
    outcomes = summary["scenarios"]
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name=f"sincos qualify {summary['top']}")
    for name, outcome in outcomes.items():
        case = SubElement(suite, "testcase", name=name, classname=summary["top"])
        if failures := outcome["failures"]:
            messages = [failure["message"] for failure in failures]
            failure = SubElement(case, "failure", type=failures[0]["kind"], message=messages[0])
            failure.text = "\n".join([*messages, *summary["notes"]])
        elif outcome["result"] == "reported":
            SubElement(case, "skipped", message="not judged: it has no limit")
        figures = zip(HEADER, cells(name, outcome), strict=True)
        SubElement(case, "system-out").text = ", ".join(map(" ".join, figures))
    if not summary["passed"] and not suite.findall("*/failure"):
        case = SubElement(suite, "testcase", name="anything_judged", classname=summary["top"])
        SubElement(case, "failure", type="nothing_judged", message=summary["verdict"])
    kinds = {"tests": "*", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
    for element in (root, suite):
        element.attrib |= {kind: str(len(suite.findall(path))) for kind, path in kinds.items()}
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
