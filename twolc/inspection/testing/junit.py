"""Results as JUnit XML, which CI services read. A file is a suite, and a known failure a skip."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from twolc.inspection.testing.results import Result, Status, by_file, totals

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(results: Sequence[Result]) -> bytes:
    root = Element("testsuites", _counts(results), name="twolc")
    for name, its_results in by_file(results).items():
        suite = SubElement(root, "testsuite", _counts(its_results), name=name)
        for outcome, status in its_results:
            line = str(outcome.span.line)
            case = SubElement(
                suite, "testcase", name=outcome.title, classname=name, file=name, line=line
            )
            if status is Status.KNOWN:
                SubElement(case, "skipped", message="a known failure")
            elif failure := outcome.failure:
                SubElement(case, "failure", message=failure.message).text = str(failure)
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _counts(results: Sequence[Result]) -> dict[str, str]:
    number = totals(results)
    return {
        "tests": str(len(results)),
        "failures": str(number.failed),
        "errors": "0",
        "skipped": str(number.known),
    }
