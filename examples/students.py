"""Assign four students to three projects, list the ways, and find out why a wish cannot be met."""

import satkit
from satkit.logic import Formula, all_of, any_of, encode, exactly, models, var

STUDENTS = "ABCD"
PROJECTS = 1, 2, 3


def on(student: str, project: int) -> Formula:
    return var(f"{student}{project}")


RULES = all_of(
    [
        # Each student is on exactly one project, and no project is empty.
        *(exactly(1, [on(s, p) for p in PROJECTS]) for s in STUDENTS),
        *(any_of(on(s, p) for s in STUDENTS) for p in PROJECTS),
        # A and B work apart, and C is on project 1 or 2.
        *(~(on("A", p) & on("B", p)) for p in PROJECTS),
        on("C", 1) | on("C", 2),
    ]
)


def main() -> None:
    encoding = encode(RULES)
    print(f"{encoding.num_vars} variables, {len(encoding.clauses)} clauses")
    assignments = list(models(RULES))
    for assignment in assignments:
        print(*(name for name, is_true in assignment.items() if is_true))
    print(f"{len(assignments)} assignments")

    wishes = [on("A", 1), on("B", 2), on("C", 1), ~on("D", 3)]
    result = satkit.solve(RULES, assumptions=wishes)
    print("These wishes cannot all be met:", *result.core)


if __name__ == "__main__":
    main()
