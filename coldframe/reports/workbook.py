"""Which sheets the workbooks have."""

from collections import Counter
from typing import IO, TYPE_CHECKING

from coldframe import __version__
from coldframe.reports import analysis_tables, member_tables
from coldframe.reports.basis import title_of
from coldframe.reports.buckled_shapes import mode_table
from coldframe.reports.end_forces import end_force_table
from coldframe.reports.notes import design_notes, general_notes, note_table
from coldframe.reports.overwrite_table import overwrite_table
from coldframe.reports.section_tables import section_table
from coldframe.reports.summary_sheet import write_summary
from coldframe.reports.xlsx import Book

if TYPE_CHECKING:
    from coldframe.results.analysis import AnalysisResult
    from coldframe.results.base import Result
    from coldframe.results.check import CheckResult

# The checks with a sheet of their own, and the parameters that go there.
_SIDE_SHEETS = {
    "frame_buckling": (
        "Frame buckling",
        ("alpha_cr_op", "lambda_op", "Mcr_op", "Lcr_LT", "Ncr_op", "Lcr_op", "alpha_cr_ip", "Ncr_ip", "Lcr_ip"),
    ),
    "deflection": ("Deflections", ("delta", "delta_lim", "deflection_limit")),
    "web_crippling": ("Web crippling", ("F_Ed", "Rw_Rd", "M_Ed/Mc_Rd", "bearing")),
    "torsion": ("Torsion", ("T_t", "T_w", "sigma_w", "load_offset")),
}


def _book(result: "Result") -> Book:
    return Book(title_of(result.project), f"coldframe {__version__}, input {result.input_hash[:12]}")


def write_workbook(result: "CheckResult", file: IO[bytes], stations: bool, stamp: bytes) -> None:
    project, solution, units = result.project, result.solution, result.project.units
    members, notes = member_tables.worst_first(result.design), design_notes(result.design)
    numbers = {note.text: k for k, note in enumerate(notes, start=1)}
    kinds = member_tables.parameter_kinds(members)
    kinds.pop("limit", None)  # every member table starts with it
    side_tables = []
    for check, (name, keys) in _SIDE_SHEETS.items():
        own = {key: kinds.pop(key) for key in keys if key in kinds}
        if check == "deflection":  # they read best in mm
            own |= {key: "section" for key, kind in own.items() if kind == "length"}
        side_tables.append(member_tables.side_check_table(name, check, members, own, units))
    governed = Counter(member.governing.load_set.combination.name for member in members if member.governing)
    tables = [
        member_tables.member_table(members, project.structure, units, numbers),
        *result.extra_tables,
        member_tables.ratio_table(members),
        member_tables.parameter_table(members, kinds, units),
        member_tables.force_table(members, units),
        end_force_table(result),
        section_table(result),
        analysis_tables.solved_combination_table(solution, units, governed, result.design.buckling),
        analysis_tables.reaction_table(solution, units),
        *(table for table in (*side_tables, mode_table(result.design)) if table.rows or table.name == "Deflections"),
        note_table(notes),
        overwrite_table(project),
    ]
    if stations:
        from coldframe.reports.station_table import station_table

        tables.append(station_table(result))
    book = _book(result)
    write_summary(book.add_sheet("Summary", landscape=False), result, tables[0], notes, tables)
    for table in tables:
        book.add_table(table)
    book.save(file, stamp)


def write_analysis_workbook(result: "AnalysisResult", file: IO[bytes]) -> None:
    solution, units, book = result.solution, result.project.units, _book(result)
    book.add_table(analysis_tables.exchange_table(result))
    book.add_table(analysis_tables.all_reactions_table(solution, units))
    book.add_table(analysis_tables.displacement_table(solution, units))
    if not result.by_case:
        book.add_table(analysis_tables.solved_combination_table(solution, units))
    book.add_table(note_table(general_notes(result.warnings, result.assumptions)))
    book.save(file)
