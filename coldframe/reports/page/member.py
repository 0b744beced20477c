"""One member's calculation sheet as HTML."""

from coldframe.findings.check import CheckFindings
from coldframe.reports.sheet import buckled_shapes
from coldframe.reports.sheet.diagrams import DiagramFigures
from coldframe.reports.sheet.document import SheetDocument
from coldframe.reports.sheet.drawing import section_svg
from coldframe.reports.sheet.markup import Fragment, escape, joined, member_parts, section_head, section_steps
from coldframe.reports.sheet.notation import SLOT
from coldframe.reports.wording.basis import brief_basis


def member_article(result: CheckFindings, document: SheetDocument) -> str:
    project, member, shared = result.project, document.member, document.shared
    angle = project.structure.bending_angle(member.name)
    drawing = section_svg(shared.section, member.resistance, project.units, angle)
    opening, actions, steps = member_parts(document, DiagramFigures(result, [member.name]).of(member))
    if member.frame and member.frame.lowest.shape.movements:
        buckled = buckled_shapes.drawing(member.frame.lowest.shape, project.structure)
        template = f'<h3>Buckled shape</h3>{SLOT}<p>{SLOT}</p><p class="key">{buckled_shapes.KEY}</p>'
        actions.append(Fragment(template, (buckled.svg.replace(SLOT, "?"), escape(buckled.caption))))
    parts = [*opening, *section_head(shared, drawing), *actions, *section_steps(shared), *steps]
    return f'<article class="sheet"><p class="key">{escape(brief_basis(result))}</p>{joined(parts)}</article>'
