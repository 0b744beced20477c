"""Sections and members in inches, kips and ksi."""

from design.codes.aisi.basis import KSI
from design.engine import resistance_of
from design.inputs.settings import Preferences
from frame.materials import Material
from frame.model import Bracing
from frame.sections.shapes import build_section
from tests.design.engine.beams import Checked

IN = 25.4
KIP = KSI * IN**2
LRFD, ASD = "AISI S100 LRFD", "AISI S100 ASD"
BRACED = {"bracing": (Bracing("both", continuous=(0, 1)),)}
STUD = {"h": 3.625, "b": 1.625, "c": 0.5, "t": 0.0566, "r": 0.0849}  # 362S162-54
TRACK = {"h": 5.698, "b": 1.25, "t": 0.0566, "r": 0.0849}  # 550T125-54


def section(shape="C", Fy=50, E=29500, Fu=None, **sizes):
    steel = Material("steel", Fy * KSI, (Fu or 1.3 * Fy) * KSI, E * KSI)
    sizes = {key: value if key == "lip_angle" else value * IN for key, value in (sizes or STUD).items()}
    return build_section("S", shape, steel, sizes)


def strengths(of, code=LRFD, **preferences):
    return resistance_of(of, Preferences(code=code, **preferences))


def member(code=LRFD, of=None, prefer=None, **arguments):
    return Checked(of=of or section(), prefer={"code": code, **(prefer or {})}, **arguments)
