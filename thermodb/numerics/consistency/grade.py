"""One grade from all tests. It is thermodb's own rule, not NIST's Q_VLE."""

from collections.abc import Mapping

from thermodb.numerics.consistency.subject import Outcome

GRADES = "ABCD"
_ADVISORY = ("herington",)


def overall_grade(outcomes: Mapping[str, Outcome]) -> Outcome:
    """A and B pass. The direct test leads, because it alone sees every point and both γ.

    A: class 3 or better, and no test fails. B: class 5 or better, the point and end-point tests do
    not fail, and at most one other does. C: class 7 or better. D: the rest.
    """
    direct = outcomes["van-ness"]
    failed = [name for name, o in outcomes.items() if o.passed is False and name not in _ADVISORY]
    failures = f"fails {', '.join(failed)}" if failed else "no test fails"
    if direct.rank is None:
        reason = direct.message.removeprefix("does not apply: ").split(" (RMS")[0]
        return Outcome(f"not graded: {reason}" + (f"; {failures}" if failed else ""))
    if direct.rank <= 3 and not failed:
        grade = 1
    elif len(failed) <= 1 and not {"van-ness", "fredenslund", "end-point"} & set(failed):
        grade = 2
    else:
        grade = 3 if direct.rank <= 7 else 4
    message = f"{GRADES[grade - 1]}: Van Ness class {direct.rank}; {failures}"
    return Outcome(message, float(grade), grade <= 2, grade)
