"""How loads reach the members."""

from docs.drawings.canvas import BLUE, GREY, INK, PALE, RED, SHADE, Canvas


def area_loads() -> str:
    sheet = Canvas(240, "The share of a panel that one member carries, for sheeting that spans one way and two ways")
    sheet.box((50, 52.5), 270, 55, SHADE)
    sheet.box((50, 25), 270, 165, "none", PALE)
    for y in (25, 80, 135, 190):
        sheet.line([(50, y), (320, y)], BLUE if y == 80 else INK, 3)
    sheet.arrow([(95, 162), (95, 142)], RED)
    sheet.arrow([(95, 162), (95, 183)], RED)
    sheet.text((106, 167), "span", RED, "start")
    sheet.text((185, 220), "One way: half-way to each neighbour")

    ridge = (482.5, 107.5), (587.5, 107.5)
    sheet.area([(400, 25), *ridge, (670, 25)], SHADE)
    for y in (25, 190):
        sheet.line([(400, y), *ridge, (670, y)], GREY, 1, dashed=True)
    sheet.line([(400, 25), (400, 190), (670, 190), (670, 25)], INK, 3)
    sheet.line([(400, 25), (670, 25)], BLUE, 3)
    sheet.text((535, 220), "Two ways: each point loads the nearest side")
    return sheet.svg()


def sway() -> str:
    sheet = Canvas(235, "The lean of a frame is replaced by a pair of forces on each column")
    top, ground = 70, 170
    for left, lean, caption in (
        (70, 22, "The frame leans by φ"),
        (440, 0, "It is solved upright, with pairs of forces"),
    ):
        right = left + 190
        sheet.line([(left, ground), (left + lean, top), (right + lean, top), (right, ground)], INK, 3)
        sheet.text((left + 95, 220), caption)
        for x in (left, right):
            sheet.pin((x, ground))
            sheet.arrow([(x + lean, top - 42), (x + lean, top - 7)], BLUE)
            sheet.text((x + lean + 14, top - 28), "N", BLUE)
    sheet.line([(70, ground), (70, top)], GREY, 1, dashed=True)
    sheet.text((78, top + 16), "φ", RED)
    sheet.text((345, 128), "=", bold=True)
    for x in (440, 630):
        sheet.arrow([(x + 3, top + 9), (x + 42, top + 9)], RED)
        sheet.text((x + 26, top + 29), "φ N", RED)
        sheet.arrow([(x - 3, ground - 4), (x - 42, ground - 4)], RED)
        sheet.text((x - 26, ground - 15), "φ N", RED)
    return sheet.svg()


def local_forces() -> str:
    sheet = Canvas(205, "End, interior and opposing forces on a web")
    top, bottom = 75, 125
    sheet.box((50, top), 630, bottom - top, SHADE, INK)
    sheet.text((240, 105), "web, of height hw", GREY)
    for x in (75, 570):
        sheet.box((x - 15, bottom), 30, 5, INK)
        sheet.arrow([(x, bottom + 45), (x, bottom + 10)], RED)
    for x in (330, 550):
        sheet.box((x - 15, top - 5), 30, 5, INK)
        sheet.arrow([(x, top - 45), (x, top - 10)], RED)
    sheet.lengths(58, [50, 125], GREY, ["1.5 hw"])
    for x, name in ((75, "end"), (330, "interior"), (560, "opposing")):
        sheet.text((x, 192), name, bold=True)
    return sheet.svg()
