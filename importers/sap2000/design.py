"""Cold-formed preferences, overwrites and bracing.

The field names of SAP2000's EN 1993-1-3 tables are not published. Those here come from its AISI and EN 1993-1-1 tables
and from the items of its manual, and every other field that holds a value is reported.
"""

import re
from collections.abc import Iterator

from combos.annex import find_annex
from design.inputs.settings import OVERWRITE_KINDS
from frame.errors import InputError
from importers.sap2000.frames import Frames
from importers.sap2000.reading import Reading, tidy
from importers.sap2000.records import Record
from importers.sap2000.sections import UsedSections
from importers.schema.fields import Document


def _by_alias(names: dict[str, str]) -> dict[str, str]:
    return {_plain(alias): key for key, aliases in names.items() for alias in (key, *aliases.split())}


def _plain(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.casefold())


_PREFERENCES = _by_alias(
    {
        "country": "NationalAnnex Annex",
        "limit": "SRatioLimit DCLimit DCRatioLimit",
        "combination_equation": "CombosEq ComboEq CombosEquation CombinationsEquation",
        "reliability_class": "RelClass",
        "k_factors": "KFactorMethod KFactorMeth InteractionFactorsMethod IntFactorMethod",
        "p_delta_done": "PDelta ConsiderPDelta",
        "pattern_live_load_factor": "PatLLF",
        "interaction": "InteractionEq InteractionEqn InteractionEquation IntEq",
        **{f"gamma_M{k}": f"GamM{k}" for k in range(3)},
    }
)
# "Major" is about axis 3, our y. The manual calls the shear that goes with it Vy,Rd, though it acts along our z.
_OVERWRITES = _by_alias(
    {
        "section": "DesignSect",
        "limit": "DCLimit SRatioLimit DCRatioLimit",
        "fy": "Fyb",
        "net_area_ratio": "AreaRatio",
        "live_load_reduction": "RLLF",
        "Ly_ratio": "XLMajor",
        "Lz_ratio": "XLMinor",
        "LLT_ratio": "XLLTB",
        "K1y": "K1Major XK1Major",
        "K1z": "K1Minor XK1Minor",
        "K2y": "K2Major XK2Major XKMajor KMajor",
        "K2z": "K2Minor XK2Minor XKMinor KMinor",
        "KLT": "KLTB XKLTB K2LTB",
        **dict.fromkeys(("kw", "za", "C1", "C2", "C3", "Mcr", "kyz", "kzy", "Ncr_T", "Ncr_TF"), ""),
        "kyy": "kyyMajor",
        "kzz": "kzzMinor",
        "curve_y": "CurveYY",
        "curve_z": "CurveZZ",
        "curve_LT": "CurveLTB",
        "N_Rk": "Nc",
        "Nt_Rd": "Nt",
        "My_Rk": "Mc3",
        "Mz_Rk": "Mc2",
        "Vz_Rd": "V2",
        "Vy_Rd": "V3",
        "interaction": "InteractionEq InteractionEqn InteractionEquation IntEq",
    }
) | {"vyrd": "Vz_Rd", "vzrd": "Vy_Rd"}
_ZA_IS_AUTOMATIC = ("ZaProgDet", "ZaProgramDetermined", "ZaOption", "IsZaProgDet")
_NO_EFFECT = {"frame", "guid", "thdesign", "frametype", "maxiter", *map(_plain, _ZA_IS_AUTOMATIC)}
_AUTOMATIC = ("programdetermined", "progdet", "default", "na", "none")
_FLANGES = {"top": "top", "bottom": "bottom", "all": "both", "both": "both"}


def _tables(reading: Reading, kind: str) -> Iterator[tuple[bool, Record]]:
    """The rows for cold-formed design, each with whether it is for the Eurocode. Those that are come last."""
    names = [name for name in reading.tables if name.startswith(f"{kind} - COLD FORMED DESIGN")]
    for eurocode, name in sorted(("EUROCODE" in name or "1993" in name, name) for name in names):
        for row in reading.tables.rows(name):
            yield eurocode, row


def _value(key: str, row: Record, field: str) -> str | float | bool | None:
    """Our value for a field, or None if its text is not understood."""
    text = _plain(row.text(field))
    if key == "country":
        try:
            return "CEN" if text.startswith("cen") else find_annex(re.sub(r"[^\w ]", " ", row.text(field))).name
        except InputError:
            return None
    if key == "combination_equation":
        return "6.10a/b" if "610a" in text else "6.10" if "610" in text else None
    if key == "interaction":
        found = [name for name in ("6.61", "6.36") if _plain(name) in text]
        return "both" if len(found) == 2 or "both" in text else next(iter(found), None)
    if key == "k_factors":
        return next((annex for annex, marks in (("A", "1|annexa"), ("B", "2|annexb")) if re.search(marks, text)), None)
    if key == "reliability_class":
        return int(text[-1]) if text.endswith(("1", "2", "3")) else None
    if key.startswith("curve_"):
        return text if text in ("a0", "a", "b", "c", "d") else None
    return row.flag(field) if key == "p_delta_done" else tidy(row.number(field))


def _not_understood(reading: Reading, row: Record, field: str) -> None:
    what = f'{row.table.spelling[field]} in "{row.table.name}" was not understood and is not applied'
    if "Frame" in row:
        reading.warnings.add(what + ", for the frames {}.", row.text("Frame"))
    else:
        reading.warnings.add(f'{what}; it is "{row.text(field)}".')


def _is_zero(row: Record, field: str) -> bool:
    return bool(re.fullmatch(r"[-+]?0*[.,]?0*", row.text(field)))


def preferences(reading: Reading, frames: Frames) -> Document:
    found: Document = {}
    rows = list(_tables(reading, "PREFERENCES"))
    if not any(eurocode for eurocode, _ in rows):
        # Every file has the AISI table, so it matters only where there is something to design.
        if not any(profile.cold_formed for profile in frames.profiles.values()):
            return {}
        reading.warnings.add(
            "The file has no preferences for EN 1993-1-3, the code that is applied; defaults are used."
        )
        limits = [limit for _, row in rows if 0 < (limit := row.number("SRatioLimit", 0)) < 1]
        return {"limit": min(limits)} if limits else {}
    for row in (row for eurocode, row in rows if eurocode):
        for field in row.values:
            key = _PREFERENCES.get(_plain(field))
            if _plain(field) in _NO_EFFECT or (key and (_plain(row.text(field)) in _AUTOMATIC or _is_zero(row, field))):
                continue
            if key and (value := _value(key, row, field)) is not None:
                found[key] = value
            else:
                _not_understood(reading, row, field)
    if not reading.forces_given:
        found.pop("p_delta_done", None)  # it describes SAP2000's analysis, not ours
    return found


def overwrites(reading: Reading, frames: Frames, used: UsedSections) -> Document:
    found: Document = {name: {} for name in frames.members}
    for eurocode, row in _tables(reading, "OVERWRITES"):
        name = row.label("Frame", found, "frame")
        for field in row.values:
            key, text = _OVERWRITES.get(_plain(field)), _plain(row.text(field))
            if _plain(field) in _NO_EFFECT or text in _AUTOMATIC or _is_zero(row, field) or (not key and text == "no"):
                continue
            if key == "section":
                if row.text(field) != frames.profiles[name].row.text("SectionName", ""):
                    found[name][key] = used.profile(row, field).name
            elif key and (value := _value(key, row, field)) is not None:
                convert = {"stress": reading.stress, "section": reading.of_section}.get(OVERWRITE_KINDS.get(key, ""))
                found[name][key] = convert(float(value)) if convert else value
            else:
                _not_understood(reading, row, field)
        for field in (field for field in _ZA_IS_AUTOMATIC if eurocode and field in row):
            if row.word(field) in ("no", "user"):
                found[name].setdefault("za", 0.0)
            else:
                found[name].pop("za", None)
    procedures = dict(reading.assigned("FRAME DESIGN PROCEDURES", "Frame", found))
    for name, profile in frames.profiles.items():
        if name in procedures and procedures[name].word("DesignProc") == "nodesign":
            reading.notes.add("Excluded by No Design in the file: the frames {}.", name)
        elif not profile.cold_formed:
            unless = "" if profile.shape == "general" else " unless the overwrite design = true brings them in"
            reading.notes.add(f"Sections that are not cold-formed are excluded{unless}: {{}}.", profile.name)
        else:
            continue
        found[name]["design"] = False
    return {name: entry for name, entry in found.items() if entry}


def bracing(reading: Reading, frames: Frames) -> None:
    for kind, suffixes in (("POINT", ("",)), ("UNIFORM", ("A", "B"))):
        for row in reading.tables.rows(f"FRAME DESIGN BRACING - {kind}"):
            flange = _FLANGES.get(row.word("Location", row.text("BraceLoc", "")))
            if flange and row.text("Frame", "") in frames.members and all(f"RelDist{s}" in row for s in suffixes):
                places = [row.number(f"RelDist{suffix}") for suffix in suffixes]
                where = {"at": places} if kind == "POINT" else {"from": places[0], "to": places[1]}
                frames.members[row.text("Frame")].setdefault("bracing", []).append({"flange": flange} | where)
            else:
                fields = (row.table.spelling[field] for field in row.values)
                reading.warnings.add(
                    f'"{row.table.name}" was not understood and is not applied; its fields: {{}}.', *fields
                )
