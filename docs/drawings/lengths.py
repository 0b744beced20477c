"""Bracing, what holds a frame, and the lengths that follow."""

from docs.drawings.canvas import BLUE, GREEN, GREY, INK, PALE, RED, SHADE, WHITE, Canvas, Point, between, moved


def _portal(sheet: Canvas, left: Point, apex: Point, right: Point, ground: float) -> None:
    feet = (left[0], ground), (right[0], ground)
    sheet.line([feet[0], left, apex, right, feet[1]], INK, 3)
    for foot in feet:
        sheet.pin(foot)


def _on_roof(left: Point, apex: Point, right: Point, share: float) -> Point:
    """The point at a share of the way from eaves to eaves."""
    return between(left, apex, 2 * share) if share <= 0.5 else between(apex, right, 2 * share - 1)


def bracing() -> str:
    sheet = Canvas(250, "The three ways to state bracing, on a beam seen from the side")
    start, length, depth = 300, 390, 24
    entries = ['flange = "top", spacing = 1.0', 'flange = "bottom", at = [0.25, 0.75]']
    entries += ['flange = "both", from = 0, to = 0.3']
    top_of = [28, 98, 168]
    for entry, y in zip(entries, top_of, strict=True):
        sheet.text((20, y + 17), entry, anchor="start")
        sheet.box((start, y), length, depth, SHADE)
        sheet.line([(start, y), (start + length, y)], RED, 2)
        sheet.line([(start, y + depth), (start + length, y + depth)], BLUE, 2)
        sheet.pin((start, y + depth))
        sheet.pin((start + length, y + depth))
    for metre in range(6):
        sheet.cross((start + length * metre / 5, top_of[0]), RED)
    for share in (0.25, 0.75):
        sheet.cross((start + length * share, top_of[1] + depth), BLUE)
    for y, colour in ((top_of[2], RED), (top_of[2] + depth, BLUE)):
        sheet.line([(start, y), (start + 0.3 * length, y)], colour, 7)
    key = "A 5 m beam, with its first node on the left. A cross is a brace, and a thick flange is braced all along."
    sheet.text((360, 236), key, GREY)
    return sheet.svg()


def portal_lengths() -> str:
    sheet = Canvas(385, "The unbraced lengths of a portal's rafters, in metres")
    roof = (170, 95), (425, 31), (680, 95)
    _portal(sheet, *roof, ground=190)
    purlins, fly_braces = [k / 8 for k in range(1, 8)], [0.25, 0.75]
    for share in purlins:
        sheet.cross(moved(_on_roof(*roof, share), 0, -9), RED)
    for share in fly_braces:
        sheet.cross(moved(_on_roof(*roof, share), 0, 9), BLUE)
    sheet.text((225, 42), "purlins brace the top flange", RED, "end")
    sheet.text((425, 100), "fly braces hold the bottom flange", BLUE)
    sheet.text((182, 155), "Ly = Lz = LLT = 3.00", anchor="start")
    rows = {
        "Ly": ([0, 0.5, 1], INK),
        "Lz": ([0, *purlins, 1], INK),
        "LLT, top flange": ([0, *purlins, 1], RED),
        "LLT, bottom flange": ([0, *fly_braces, 1], BLUE),
    }
    both_rafters = 8.246  # m
    for row, (name, (shares, colour)) in enumerate(rows.items()):
        y = 245 + 38 * row
        labels = [f"{(shares[k + 1] - shares[k]) * both_rafters:.2f}" for k in range(len(shares) - 1)]
        sheet.text((152, y + 4), name, colour, "end", bold=True)
        sheet.lengths(y, [_on_roof(*roof, share)[0] for share in shares], colour, labels)
    return sheet.svg()


def plane_frame() -> str:
    sheet = Canvas(235, "Where a plane frame is held out of its plane")
    left, apex, right = (130, 95), (270, 45), (410, 95)
    _portal(sheet, left, apex, right, ground=190)
    sheet.line([(560, 190), (560, 95), (680, 80)], INK, 3)
    sheet.line([(545, 190), (575, 190)], INK, 3)
    brace = between(apex, right, 0.5)
    for point in (left, right, brace, (130, 190), (410, 190), (560, 190)):
        sheet.dot(point, GREEN, radius=6)
    for point in (apex, (560, 95), (680, 80)):
        sheet.dot(point, WHITE, RED, 6)
    sheet.text((118, 97), "knee", GREEN, "end")
    sheet.text((112, 193), "support", GREEN, "end")
    sheet.text(moved(brace, 8, -10), "stated brace", GREEN, "start")
    sheet.text((270, 28), "apex", RED)
    sheet.text((680, 63), "free tip", RED)
    sheet.text((572, 122), "the arm has no other\nway to the ground", RED, "start")
    sheet.text((360, 226), "A full dot is held out of the plane, and a ring is not.", GREY)
    return sheet.svg()


def words() -> str:
    sheet = Canvas(410, "Member, run, line, span, segment and cell, along the roof of a frame")
    roof = (100, 85), (290, 40), (480, 85)
    splice, post, apex = 0.2, 0.32, 0.5
    braces = [0.1, post, apex, 0.75]
    rows = {
        "member": ([splice, apex], "what the model names,\nfrom node to node"),
        "run": ([apex], "members in one straight line"),
        "line": ([], "runs that carry on past\nkinks and steps"),
        "span": ([post, apex], "from one support or joint to\nthe next, whatever the bracing"),
        "segment": (braces, "from restraint to restraint, for one\nway of buckling: here sideways"),
        "cell": (sorted([splice, *braces]), "within one member, with no\nrestraint of any kind inside"),
    }
    for share in (0, splice, *braces, 1):
        x, y = _on_roof(*roof, share)
        sheet.line([(x, y), (x, 385)], PALE, 1, dashed=True)
    _portal(sheet, *roof, ground=145)
    head = _on_roof(*roof, post)
    sheet.line([head, (head[0], 145)], INK, 3)
    sheet.pin((head[0], 145))
    for share in braces:
        sheet.cross(moved(_on_roof(*roof, share), 0, -13), RED)
    for share in (0, splice, post, apex, 1):
        sheet.dot(_on_roof(*roof, share), radius=5)
    sheet.dot((520, 60), radius=5)
    sheet.text((534, 64), "node", anchor="start")
    sheet.cross((520, 84), RED)
    sheet.text((534, 88), "brace", anchor="start")
    for row, (word, (cuts, meaning)) in enumerate(rows.items()):
        y = 190 + 39 * row
        sheet.text((84, y + 4), word, BLUE, "end", bold=True)
        sheet.lengths(y, [_on_roof(*roof, share)[0] for share in (0, *cuts, 1)], BLUE)
        sheet.text((500, y + 4 - 8 * meaning.count("\n")), meaning, anchor="start")
    return sheet.svg()
