"""What a check was based on, in words, for the head of a report."""

import math
from collections.abc import Sequence
from functools import partial

from coldframe.findings.check import CheckFindings
from coldframe.reports.wording.numbers import counted
from coldframe.version import __version__
from design.codes.choice import ROLLED_CODE, for_rolled, preferences_for
from design.codes.interface import code_named
from design.inputs.settings import Preferences
from design.results.buckling import BOUND
from design.results.members import TITLES
from frame.forces import LoadSet
from frame.model import Structure
from frame.tapers import mean_area
from importers.project import Project

_STABILITY = {
    "both": "the worse of the member method and the whole frame's",
    "frame": "by the whole frame's modes",
    "members": "by the member method alone",
}


def title_of(project: Project) -> str:
    return project.title or (project.path.name if project.path else "Untitled model")


def title_block(project: Project) -> dict[str, str]:
    """What `[project]` gives, by its label."""
    return {key.capitalize(): text for key, text in project.title_block.items() if text}


def job_line(project: Project) -> str:
    return "; ".join(f"{label}: {text}" for label, text in title_block(project).items())


def headed(project: Project, title: str = "") -> str:
    """The title, with the title block on a second line."""
    return "\n".join(filter(None, (title or title_of(project), job_line(project))))


def analysis_text(result: CheckFindings) -> str:
    forces = result.solution.forces
    if result.loading.forces_file:
        return f"forces from {result.loading.forces_file.name}"
    if not forces.load_sets:
        return "not analysed"
    return f"{'second' if forces.second_order else 'first'} order{', with imperfections' if forces.imperfect else ''}"


def combinations_text(result: CheckFindings) -> str:
    states = list(
        {each.combination.name: each.combination.limit_state for each in result.solution.forces.load_sets}.values()
    )
    return f"{states.count('ULS'):,} ultimate and {counted(states.count('SLS'), 'service combination')}"


def alpha_cr_text(result: CheckFindings) -> str:
    least = least_alpha_cr(result.solution.forces.load_sets)
    if not least:
        return "not computed"
    name = min(least, key=least.__getitem__)
    return f"{least[name]:.2f} in {name}" if math.isfinite(least[name]) else "infinite: nothing is in compression"


def alpha_cr_op_text(result: CheckFindings) -> str:
    buckling = result.design.buckling
    if least := buckling.least:
        return f"{least.factor:.{2 if least.factor > 2 else 3}f} in {least.load_set.combination.name}"
    return f"above {BOUND:g}" if buckling.run else "not computed"


def codes_used(project: Project) -> list[str]:
    """The project's code first, unless every member is hot-rolled or welded."""
    sections = (project.structure.sections[name] for name in {m.section for m in project.structure.members.values()})
    used = {preferences_for(section, project.preferences).code for section in sections}
    return sorted(used or {project.preferences.code}, reverse=True)


def _marked(preferences: Preferences, key: str, text: str) -> str:
    return f"{text} (overwritten)" if preferences.source(key) == "overwrite" else text


def _partial_factors(preferences: Preferences) -> str:
    keys = ("gamma_M0", "gamma_M1", "gamma_M2")
    return ", ".join(_marked(preferences, key, f"{key} = {getattr(preferences, key):.2f}") for key in keys)


def _rolled_basis(preferences: Preferences) -> str:
    p = for_rolled(preferences)
    beams = "6.3.2.2"
    if p.ltb_method != "general":
        beams = (
            f"6.3.2.3 where it applies, with the {p.ltb_curves} curves, lambda_LT,0 = {p.lambda_LT_0:g} and beta = "
            f"{p.beta_LT:g} (welded: {p.lambda_LT_0_welded:g} and {p.beta_LT_welded:g})"
            f"{', without f' if p.k_c == 'none' else ''}"
        )
    return f"{ROLLED_CODE}, by class; {_partial_factors(p)}; eta = {p.eta:g}; lateral-torsional buckling by {beams}"


def basis(result: CheckFindings) -> dict[str, str]:
    project, preferences, units = result.project, result.project.preferences, result.project.units
    structure = project.structure

    marked, codes = partial(_marked, preferences), codes_used(project)
    equations = {"6.61": "(6.61) and (6.62)", "6.36": "(6.36)", "both": "(6.61), (6.62) and (6.36)"}
    annex = marked("k_factors", f"Annex {preferences.k_factors}")
    made = {check for member in result.design.members.values() for check in member.ratios}
    absent = [TITLES[check] for check in ("deflection", "web_crippling", "torsion") if check not in made]
    iteration = "with" if preferences.distortional_iteration else "without"
    summary = code_named(preferences.code).summary
    eurocode = {
        "National annex": preferences.country,
        "Partial factors": _partial_factors(preferences),
        "Sections": f"{preferences.section_method}, {iteration} the distortional iteration",
        "Interaction": f"{equations[preferences.interaction]}; k factors of {annex}; Mcr: {preferences.mcr_method}",
    }
    if codes == [ROLLED_CODE]:
        eurocode = {
            "National annex": preferences.country,
            "Interaction": f"{equations['6.61']}; k factors of {annex}; Mcr: {preferences.mcr_method}",
        }
    if ROLLED_CODE in codes:
        eurocode["Rolled and welded"] = _rolled_basis(preferences)
    return {
        "Code": " and ".join(codes),
        **(summary(preferences) if summary else eurocode),
        "Buckling": marked("stability", _STABILITY[preferences.stability])
        + ("; complete search" if preferences.buckling_search == "complete" and result.design.buckling.run else ""),
        "Limits": f"ratio {preferences.limit:g}; deflection span/{preferences.deflection_limit:g}; "
        + (f"variable loads span/{limit:g}; " if (limit := preferences.deflection_limit_variable) else "")
        + f"sway height/{preferences.sway_limit:g}",
        **({"Checks not made": f"No member was checked for {' or '.join(absent).lower()}"} if absent else {}),
        **({"Strict": "no pass may rest on a condition"} if result.strict else {}),
        "Analysis": analysis_text(result),
        "Combinations": combinations_text(result),
        "Least alpha_cr": alpha_cr_text(result),
        "Least alpha_cr_op": alpha_cr_op_text(result),
        "Structure": f"{counted(len(structure.members), 'member')}, {counted(len(structure.nodes), 'node')}",
        "Steel weight": f"{sum(steel_mass(structure).values()):,.1f} kg, without coating or connections",
        "Units": f"{units.length}, {units.force}; sections in {units.section}; stresses in {units.stress}",
        "Model": project.path.name if project.path else "built in Python",
        "Input hash": result.input_hash,
        "Program": f"coldframe {__version__}",
    }


def load_set_text(each: LoadSet) -> str:
    return each.combination.name + (f" [{each.variant}]" if each.variant else "")


def least_alpha_cr(load_sets: Sequence[LoadSet]) -> dict[str, float]:
    """By combination, for those that have one."""
    least: dict[str, float] = {}
    for each in load_sets:
        if each.alpha_cr is not None:
            least[each.combination.name] = min(each.alpha_cr, least.get(each.combination.name, each.alpha_cr))
    return least


def steel_mass(structure: Structure) -> dict[str, float]:
    """kg for each member, from its design thickness and its length between nodes; 0 where it is not steel."""
    materials = {name: structure.section_of(name).material for name in structure.members}
    return {
        name: mean_area(structure, name) * structure.lengths[name] * each.density * 1e-9 * (each.type == "steel")
        for name, each in materials.items()
    }


def brief_basis(result: CheckFindings) -> str:
    return f"{' and '.join(codes_used(result.project))}, {result.project.preferences.country}; {analysis_text(result)}"
