"""Axes and signs, as docs/model.md defines them."""

import math

from docs.drawings.canvas import BLUE, GREEN, GREY, INK, PALE, RED, SHADE, Canvas, Point, channel, moved, placed


def _pair_of_axes(sheet: Canvas, origin: Point, tips: dict[str, Point], colour: str) -> None:
    for name, (right, down) in tips.items():
        sheet.arrow([origin, moved(origin, right, down)], colour)
        beyond = 1 + 13 / math.hypot(right, down)
        sheet.text(moved(origin, right * beyond, down * beyond + 4), name, colour, bold=True)


def axes() -> str:
    sheet = Canvas(290, "Global axes, the local axes of a column and a rafter, and the axes of a section")
    _pair_of_axes(sheet, (30, 225), {"X": (40, 0), "Z": (0, -40)}, INK)
    sheet.line([(130, 225), (130, 115), (280, 65), (430, 115), (430, 225)], PALE, 5)
    for foot in ((130, 225), (430, 225)):
        sheet.pin(foot)
    _pair_of_axes(sheet, (142, 200), {"x": (0, -42), "z": (42, 0)}, GREEN)
    _pair_of_axes(sheet, (442, 200), {"x": (0, -42), "z": (42, 0)}, GREEN)
    _pair_of_axes(sheet, (186, 83), {"x": (42, -14), "z": (-12, -36)}, GREEN)
    _pair_of_axes(sheet, (329, 68), {"x": (42, 14), "z": (12, -36)}, GREEN)
    sheet.text((250, 262), "x runs from the first node to the second.\nz points up, or along +X in a column.", GREY)

    outline = placed(channel(130, 52, 18), (575, 140))
    sheet.line(outline, INK, 3)
    sheet.line(outline[1:3], RED, 4)
    sheet.line(outline[3:5], BLUE, 4)
    _pair_of_axes(sheet, (592, 140), {"y": (70, 0), "z": (0, -100)}, GREEN)
    sheet.text((636, 79), "top flange", RED, "start")
    sheet.text((601, 226), "bottom flange", BLUE)
    sheet.text((605, 262), "A channel, seen from\nits second node.", GREY)
    return sheet.svg()


def signs() -> str:
    sheet = Canvas(185, "Positive axial force, moment, shear and torque on a short length of member")
    _pair_of_axes(sheet, (20, 85), {"x": (30, 0), "z": (0, -30)}, GREEN)
    captions = {
        160: ("N", "tension"),
        320: ("My", "compresses the +z side"),
        475: ("Vz", "My grows along x"),
        630: ("T", "right-handed on\nthe +x face"),
    }
    for x, (force, meaning) in captions.items():
        sheet.box((x - 32, 52), 64, 36, SHADE, INK)
        sheet.text((x, 28), force, bold=True)
        sheet.text((x, 122), meaning)
    for side in (-1, 1):
        sheet.arrow([(160 + 36 * side, 70), (160 + 66 * side, 70)], RED)
        turns = [math.radians(angle) for angle in range(-70, 71, 10)]
        sheet.arrow([(320 + side * (30 + 24 * math.cos(a)), 70 - 27 * math.sin(a)) for a in turns], RED)
        sheet.arrow([(475 + 42 * side, 70 - 22 * side), (475 + 42 * side, 70 + 22 * side)], RED)
        for tip in (58, 67):  # two heads make it a moment
            sheet.arrow([(630 + 36 * side, 70), (630 + tip * side, 70)], RED)
    sheet.text((360, 170), "All are drawn positive. For Mz and Vy, read y in place of z.", GREY)
    return sheet.svg()
