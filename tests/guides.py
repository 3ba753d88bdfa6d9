"""Reads the code in the manual, so that tests run what a reader would type."""

import re

from program import ROOT


def code_blocks(page, language, section=None):
    """The fenced blocks of one language in docs/`page`, or only those under the `##` heading `section`."""
    text = (ROOT / "docs" / page).read_text()
    heading = None
    blocks = []
    for match in re.finditer(r"^## ([^\n]*)|^```([^\n]*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        if match[1] is not None:
            heading = match[1]
        elif match[2] == language and section in (None, heading):
            blocks.append(match[3])
    assert blocks, f"docs/{page} has no {language} block" + (f" under '{section}'" if section else "")
    return blocks
