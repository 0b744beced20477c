"""Solves a structure in OpenSees, in a process of its own, and returns station forces."""

from frame.analysis.run import analyse, analyse_cases
from frame.analysis.workers.pool import warm_up

__all__ = ["analyse", "analyse_cases", "warm_up"]
