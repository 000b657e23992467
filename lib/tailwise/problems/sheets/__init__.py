"""The problems, one module per chapter. Problem "6.2" is in ``sheet_06.PROBLEMS``."""

import importlib
import pkgutil
from collections.abc import Sequence

from tailwise.problems.problem import Problem


def sheet_numbers() -> list[int]:
    return sorted(int(m.name.removeprefix("sheet_")) for m in pkgutil.iter_modules(__path__))


def sheet(number: int | str) -> Sequence[Problem]:
    """The problems of a sheet, named as 6, "06" or "06_gev_stress_scenarios"."""
    digits = str(number).partition("_")[0]
    if not digits.isdecimal() or int(digits) not in sheet_numbers():
        known = ", ".join(map(str, sheet_numbers()))
        raise ValueError(f"there is no sheet {number!r}; the sheets are {known}")
    return importlib.import_module(f"{__name__}.sheet_{int(digits):02d}").PROBLEMS


def find(problem_id: str) -> Problem:
    """The problem with this id."""
    if not isinstance(problem_id, str):
        raise ValueError(f'a problem id is text in quotes, such as "1.3"; got {problem_id!r}')
    problems = {p.id: p for p in sheet(problem_id.partition(".")[0])}
    if problem_id not in problems:
        raise ValueError(f"there is no problem {problem_id!r}; its sheet has {', '.join(problems)}")
    return problems[problem_id]
