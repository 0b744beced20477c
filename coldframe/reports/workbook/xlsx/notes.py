"""The notes on a sheet's first row. Each has its text in one part of the workbook, and its box in another."""

from collections.abc import Mapping

from coldframe.reports.workbook.xlsx.text import SPREADSHEET, cell_text, letter

_BOXES_PER_BLOCK = 1024  # each sheet numbers its boxes within a block of its own


def texts_xml(notes: Mapping[int, str]) -> str:
    texts = (
        f'<comment ref="{letter(column)}1" authorId="0"><text>{cell_text(text)}</text></comment>'
        for column, text in notes.items()
    )
    authors = "<authors><author>coldframe</author></authors>"
    return f"<comments {SPREADSHEET}>{authors}<commentList>{''.join(texts)}</commentList></comments>"


def boxes_xml(notes: Mapping[int, str], sheet: int) -> str:
    boxes = (
        f'<v:shape id="_x0000_s{number}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" style="position:'
        'absolute;margin-left:59.25pt;margin-top:1.5pt;width:320px;height:110px;z-index:1;visibility:hidden">'
        '<v:fill color2="#ffffe1"/><v:shadow color="black" obscured="t"/><v:path o:connecttype="none"/>'
        '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"/></v:textbox>'
        '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>'
        f"<x:Row>0</x:Row><x:Column>{column - 1}</x:Column></x:ClientData></v:shape>"
        for number, column in enumerate(notes, start=sheet * _BOXES_PER_BLOCK + 1)
    )
    return (
        '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
        'xmlns:x="urn:schemas-microsoft-com:office:excel">'
        f'<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{sheet}"/></o:shapelayout>'
        '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
        '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
        f"{''.join(boxes)}</xml>"
    )
