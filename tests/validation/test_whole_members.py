"""Whole members, from outer dimensions to ratios, against the second calculation in `independent`."""

from math import degrees

import pytest

import coldframe

from .independent import cases
from .reference import verify

CHANNEL = {"shape": "C", "h": 180, "b": 70, "c": 22, "t": 1.6, "r": 3}
ZED = {"shape": "Z", "h": 220, "b": 70, "c": 20, "t": 1.8, "r": 8}  # corners too large to count as sharp
# The second calculation draws arcs as chords, and its gross plates have no inertia about their own mid-line.
CLOSE = 1e-3
BETWEEN_STATIONS = "The second calculation also looks between the stations, where the sum of the two moments peaks."


def span(section, length, loads, bracing=(), **preferences):
    """One member between forks, analysed in first order and checked by the member method."""
    return coldframe.Project.from_document(
        {
            "format": 1,
            "units": {"length": "mm", "force": "N"},
            "analysis": {"order": "first", "sway_imperfection": False},
            "preferences": {"generate_combinations": False, "stability": "members", **preferences},
            "sections": {"S": {**section, "material": "S350GD"}},
            "nodes": {"A": [0, 0, 0], "B": [length, 0, 0]},
            "supports": {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]},
            "members": {"M": {"nodes": ["A", "B"], "section": "S", "bracing": list(bracing)}},
            "cases": {"design": {"type": "other", "loads": loads}},
            "combinations": {"ULS": {"factors": {"design": 1}}},
        }
    )


def compare(source, quantity, ours, reference, rel=CLOSE, remark=""):
    verify(source, quantity, ours, reference, kind="independent calculation", rel=rel, tol=1e-6, remark=remark)


def compare_member(source, project, parameters, ratios, remarks=None):
    member = coldframe.check(project).to_dict()["members"]["M"]
    for name, value in parameters.items():
        compare(source, name, member["parameters"][name]["value"], value)
    for name, value in ratios.items():
        wider = {"rel": 5e-3, "remark": remarks[name]} if name in (remarks or {}) else {}
        compare(source, name, member["ratios"][name], value, **wider)
    compare(source, "governing ratio", member["ratio"], max(ratios.values()))
    assert member["status"] == ("pass" if max(ratios.values()) <= 1 else "fail")


@pytest.mark.parametrize(
    ("source", "section", "principal"),
    [
        ("Section C180x70x22x1.6", CHANNEL, False),
        ("Section Z220x70x20x1.8, geometric axes", ZED, False),
        ("Section Z220x70x20x1.8, principal axes", ZED, True),
    ],
)
def test_section(source, section, principal):
    second = cases.section(**section, principal=principal)
    ours = coldframe.section(span(section, 1000, []), "S").to_dict()
    if principal:
        ours = ours["principal"]
        compare(source, "angle", ours["angle"], degrees(second.angle))
    for name in ("A", "Iy", "Iz", "Iyz", "It", "Iw", "y0", "z0"):
        compare(source, name, ours["gross"][name], getattr(second.gross, name))
    for action, values in second.effective.items():
        for name, value in vars(values).items():
            compare(source, f"{name} under {action}", ours["effective"][action][name], value)
    for name, value in second.shear.items():
        compare(source, f"{name},Rd", ours["resistance"][name], value)


@pytest.mark.parametrize("annex", ["B", "A"])
def test_channel_under_compression_and_two_moments(annex):
    L, N, w, Mz, psi = 3000, 15e3, 1.2, 0.3e6, 0.5
    loads = [
        {"member": "M", "direction": "gravity", "w": w},
        {"node": "A", "Mz": Mz},
        {"node": "B", "Mz": -psi * Mz, "Fx": -N},
    ]
    compare_member(
        f"Channel beam-column, Annex {annex}",
        span(CHANNEL, L, loads, k_factors=annex),
        *cases.beam_column(cases.section(**CHANNEL), L, N, w, Mz, psi, annex),
        remarks={"compression_bending": BETWEEN_STATIONS},
    )


@pytest.mark.parametrize("braced", [True, False])
def test_zed_purlin_under_uplift(braced):
    L, w = 5000, 1.0
    bracing = [{"flange": "top", "from": 0, "to": 1}] if braced else []
    compare_member(
        f"Z purlin under uplift, {'top flange braced' if braced else 'unbraced'}",
        span(ZED, L, [{"member": "M", "direction": "Z", "w": w}], bracing),
        *cases.purlin(cases.section(**ZED, principal=not braced), L, w),
    )
