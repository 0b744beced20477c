"""The factors that join the direct strength method to the member checks of EN 1993-1-3.

From Ungermann, Lemański and Brune, A Eurocode-compliant design approach for cold-formed steel sections (2023). They
stand in for the shift of the effective centroid, and fade as global buckling takes over.
"""

from design.record.expressions import Value, maximum, minimum
from design.record.steps import formula

PAPER = "Ungermann et al. 2023"


@formula(f"{PAPER} (7)", "chi_eN")
def chi_eN(chi: Value, Q_A: Value) -> Value:
    return minimum(maximum(1 - chi + Q_A, 0.85), 1)


@formula(f"{PAPER} (8)", "chi_eM")
def chi_eM(chi_LT: Value, Q_w: Value) -> Value:
    return minimum(1 - chi_LT + Q_w, 1)
