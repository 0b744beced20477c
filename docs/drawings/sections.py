"""Cross-sections: how they buckle, twist and carry their loads."""

import math

from docs.drawings.canvas import BLUE, GREEN, GREY, INK, PALE, RED, WHITE, Canvas, Point, channel, moved, placed

_HALF_DEPTH = 50


def _beam(sheet: Canvas, centre: Point, clockwise: float = 0, at_rest: bool = False) -> None:
    """An I, whose shear centre is its centroid."""
    plates = [
        ([(0, -_HALF_DEPTH), (0, _HALF_DEPTH)], INK),
        ([(-24, -_HALF_DEPTH), (24, -_HALF_DEPTH)], RED),
        ([(-24, _HALF_DEPTH), (24, _HALF_DEPTH)], BLUE),
    ]
    for plate, colour in plates:
        sheet.line(placed(plate, centre, clockwise), PALE if at_rest else colour, 3)


def load_height() -> str:
    sheet = Canvas(255, "A load above the shear centre adds to the twist, and one below it resists the twist")
    cases = {
        130: (-_HALF_DEPTH, "On the top face", "the load adds to the twist"),
        360: (0, "At the shear centre", "it has no lever arm"),
        590: (_HALF_DEPTH, "On the bottom face", "it turns the section back"),
    }
    for x, (below_centre, where, effect) in cases.items():
        centre, turn = (x, 105), 25
        sheet.line([(x, 20), (x, 200)], PALE, 1, dashed=True)
        _beam(sheet, centre, turn)
        sheet.dot(centre, WHITE, INK)
        (loaded,) = placed([(0, below_centre)], centre, turn)
        pressing = [moved(loaded, 0, -45), moved(loaded, 0, -6)]
        hanging = [loaded, moved(loaded, 0, 42)]
        sheet.arrow(hanging if below_centre > 0 else pressing, GREEN)
        sheet.text((x, 222), where, bold=True)
        sheet.text((x, 239), effect)
    return sheet.svg()


def twist() -> str:
    sheet = Canvas(215, "A fork stops the section twisting. A brace of one flange, or on the centre line, does not")
    cases = {
        130: ([-_HALF_DEPTH, _HALF_DEPTH], "A fork", "no sideways movement, and no twist"),
        360: ([-_HALF_DEPTH], "One flange braced", "it can twist about that flange"),
        590: ([0], "Held on the centre line", "it can twist about its centre"),
    }
    for x, (holds, name, effect) in cases.items():
        centre = (x, 85)
        if len(holds) == 1:
            _beam(sheet, centre, at_rest=True)
            (swung,) = placed([(0, -holds[0])], moved(centre, 0, holds[0]), -22)
            _beam(sheet, swung, -22)
        else:
            _beam(sheet, centre)
        for height in holds:
            held = moved(centre, 0, height)
            sheet.line(placed([(-70, 0), (0, 0)], held), GREEN, 1.6)
            sheet.line(placed([(-70, -9), (-70, 9)], held), GREEN, 3)
            sheet.dot(held, GREEN)
        sheet.text((x, 180), name, bold=True)
        sheet.text((x, 197), effect)
    return sheet.svg()


def _bowed(start: Point, end: Point, right: float, down: float) -> list[Point]:
    """A plate in half a sine wave."""
    points = []
    for k in range(13):
        bow = math.sin(math.pi * k / 12)
        x, y = (a + (b - a) * k / 12 for a, b in zip(start, end, strict=True))
        points.append((x + right * bow, y + down * bow))
    return points


def effective_widths() -> str:
    """C200x65x25x2 in S350GD under compression, at a pixel to the millimetre."""
    sheet = Canvas(290, "Local and distortional buckling of a channel, and the effective section that allows for them")
    depth, width, lip, web_kept = 198, 63, 24, 41
    outline, middle = channel(depth, width, lip), 130
    local, distortional, effective = 80, 270, 460
    for x in (local, distortional, effective):
        sheet.line(placed(outline, (x, middle)), PALE, 2)
    for x, bow in ((local, -18), (distortional, 14)):
        sheet.line(_bowed((x, middle - depth / 2), (x, middle + depth / 2), bow, 0), BLUE, 2.5)
    for side in (-1, 1):  # top, then bottom
        y = middle + side * depth / 2
        flange = _bowed((0, 0), (width, 0), 0, -5 * side)
        sheet.line(placed([*flange, (width, -side * lip)], (local, y)), BLUE, 2.5)
        sheet.line(placed([(0, 0), (width, 0), (width, -side * lip)], (distortional, y), 14 * side), BLUE, 2.5)
        sheet.line(placed([(0, -side * web_kept), (0, 0), (width / 2, 0)], (effective, y)), INK, 5)
        sheet.line(placed([(width / 2, 0), (width, 0), (width, -side * lip)], (effective, y)), RED, 3)
    sheet.text((535, 40), "edge stiffener, thinned\nto t χd = 0.82 t", RED, "start")
    sheet.text((472, 126), "the middle of the web\nis left out", GREY, "start")
    sheet.text((472, 188), "41 mm of web count at each end", anchor="start")
    titles = {local: "Local buckling", distortional: "Distortional buckling", effective: "Effective section"}
    for x, title in titles.items():
        sheet.text((x + width / 2, 274), title, bold=True)
    return sheet.svg()
