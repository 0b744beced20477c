"""The direct strength curves of AISI S100-16, for members with and without holes.

Each takes the load that the section would reach without this mode of buckling, and the elastic critical load.
"""

from dataclasses import dataclass

from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import Formula, formula

CODE = "AISI S100-16"


@formula(f"{CODE} E3.2, E4, F3.2, F4", "lambda")
def slenderness(R_y: Value, R_cr: Value) -> Value:
    return sqrt(R_y / R_cr)


@formula(f"{CODE} E3.2.1", "N_Rk_l", "force")
def local_column(N_pl: Value, lambda_l: Value) -> Value:
    return where(lambda_l <= 0.776, N_pl, minimum((1 - 0.15 / lambda_l**0.8) / lambda_l**0.8, 1) * N_pl)


@formula(f"{CODE} F3.2.1", "M_Rk_l", "moment")
def local_beam(M_el: Value, lambda_l: Value) -> Value:
    return local_column.function(M_el, lambda_l)


@formula(f"{CODE} E4.1", "N_Rk_d", "force")
def distortional_column(N_pl: Value, lambda_d: Value) -> Value:
    return where(lambda_d <= 0.561, N_pl, minimum((1 - 0.25 / lambda_d**1.2) / lambda_d**1.2, 1) * N_pl)


@formula(f"{CODE} F4.1", "M_Rk_d", "moment")
def distortional_beam(M_el: Value, lambda_d: Value) -> Value:
    return where(lambda_d <= 0.673, M_el, minimum((1 - 0.22 / lambda_d) / lambda_d, 1) * M_el)


@formula(f"{CODE} E4.2", "lambda_d1")
def _column_lambda_d1(N_pl: Value, N_net: Value) -> Value:
    return 0.561 * N_net / N_pl


@formula(f"{CODE} E4.2", "lambda_d2")
def _column_lambda_d2(N_pl: Value, N_net: Value) -> Value:
    return 0.561 * (14 * (N_pl / N_net) ** 0.4 - 13)


@formula(f"{CODE} F4.2", "lambda_d1")
def _beam_lambda_d1(M_el: Value, M_net: Value) -> Value:
    return 0.673 * (M_net / M_el) ** 3


@formula(f"{CODE} F4.2", "lambda_d2")
def _beam_lambda_d2(M_el: Value, M_net: Value) -> Value:
    return 0.673 * (1.7 * (M_el / M_net) ** 2.7 - 0.7)


@formula(f"{CODE} E4.2", "N_Rk_d", "force")
def _column_transition(N_net: Value, N_d2: Value, lambda_d: Value, lambda_d1: Value, lambda_d2: Value) -> Value:
    return where(
        lambda_d <= lambda_d1, N_net, N_net - (N_net - N_d2) * (lambda_d - lambda_d1) / (lambda_d2 - lambda_d1)
    )


@formula(f"{CODE} F4.2", "M_Rk_d", "moment")
def _beam_transition(M_net: Value, M_d2: Value, lambda_d: Value, lambda_d1: Value, lambda_d2: Value) -> Value:
    return _column_transition.function(M_net, M_d2, lambda_d, lambda_d1, lambda_d2)


@formula(f"{CODE} E3.2.2, E4.2", "N_Rk_net", "force")
def _column_net(N_Rk: Value, N_net: Value) -> Value:
    return minimum(N_Rk, N_net)


@formula(f"{CODE} F3.2.2, F4.2", "M_Rk_net", "moment")
def _beam_net(M_Rk: Value, M_net: Value) -> Value:
    return minimum(M_Rk, M_net)


@dataclass(frozen=True)
class Curves:
    """The curves of a column or a beam, on single values. `net` is the yield load of the net section, if holed."""

    letter: str
    yield_symbol: str
    net_symbol: str
    local_curve: Formula
    distortional_curve: Formula
    lambda_d1: Formula
    lambda_d2: Formula
    transition: Formula
    net_limit: Formula

    def local(self, full: float, critical: float, net: float | None = None) -> float:
        """`full` is the yield load, or under AISI S100 the global buckling strength."""
        strength = self.local_curve(full, self._slenderness("l", full, critical))
        return float(strength if net is None else self._limited(self.local_curve, strength, net, self.net_symbol))

    def distortional(self, full: float, critical: float, net: float | None = None) -> float:
        lambda_d = self._slenderness("d", full, critical)
        strength = self.distortional_curve(full, lambda_d)
        if net is None or net >= full:
            return float(strength)
        lambda_d2 = self.lambda_d2(full, net)
        if lambda_d > lambda_d2:
            return self._limited(self.distortional_curve, strength, net, self.net_symbol)
        at_d2 = self.distortional_curve.named(f"{self.letter}_d2", lambda_d="lambda_d2")(full, lambda_d2)
        transition = self.transition.named(f"{self.letter}_net_d")
        limit = transition(net, at_d2, lambda_d, self.lambda_d1(full, net), lambda_d2)
        return self._limited(self.distortional_curve, strength, limit, transition.symbol)

    def _slenderness(self, mode: str, full: float, critical: float) -> float:
        named = slenderness.named(f"lambda_{mode}", R_y=self.yield_symbol, R_cr=f"{self.letter}_cr_{mode}")
        return float(named(full, critical))

    def _limited(self, curve: Formula, strength: float, limit: float, symbol: str) -> float:
        named = self.net_limit.named(curve.symbol, N_Rk=curve.symbol, M_Rk=curve.symbol, N_net=symbol, M_net=symbol)
        return float(named(strength, limit))


COLUMN = Curves(
    "N",
    "N_pl",
    "N_net",
    local_column,
    distortional_column,
    _column_lambda_d1,
    _column_lambda_d2,
    _column_transition,
    _column_net,
)
BEAM = Curves(
    "M", "M_el", "M_net", local_beam, distortional_beam, _beam_lambda_d1, _beam_lambda_d2, _beam_transition, _beam_net
)
