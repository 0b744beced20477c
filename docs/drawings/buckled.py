"""The buckled shape of the tutorial's carport, as the report draws it."""

import re
import tomllib
from pathlib import Path

import coldframe
from coldframe.reports.sheet.buckled_shapes import drawings

TUTORIAL = Path(__file__).parents[1] / "tutorial.md"
# In the report these come from the page's style sheet.
STANDALONE = 'xmlns="http://www.w3.org/2000/svg" width="640" font-family="sans-serif" style="background:#fff"'


def carport() -> str:
    text = TUTORIAL.read_text(encoding="utf-8")
    model = re.findall(r"`carport\.toml`:\s+```toml\n(.*?)```", text, re.DOTALL)[0]
    result = coldframe.check(coldframe.Project(**tomllib.loads(model)))
    lowest = drawings(result.design, result.project.structure)[0]
    return lowest.svg.replace('class="buckled"', STANDALONE, 1) + "\n"
