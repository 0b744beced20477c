import coldframe
from coldframe.reports.page.scene import scene_of
from tests.coldframe.support import beams


def test_spaced_braces_are_drawn_along_the_whole_beam():
    """4 m in two members that meet at 1.5 m, the second drawn backwards, with a brace every metre."""
    document = beams(overwrites={"B1": {"Lz_ratio": 0.4}})
    document["nodes"] = {"A": [0, 0, 0], "B": [1.5, 0, 0], "C": [4, 0, 0]}
    document["supports"] = {"A": "pinned", "C": ["uz"]}
    document["members"]["B2"]["nodes"] = ["C", "B"]
    members = scene_of(coldframe.check(coldframe.Project(**document)))["members"]
    places = {member["name"]: [start for _, start, _ in member["braces"]] for member in members}
    assert places == {"B1": [0, 0.6667], "B2": [0, 0.4, 0.8]}
