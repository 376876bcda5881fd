"""A week's roster for five nurses, and what each broken rule costs."""

import trailbound as tb

OFF, EARLY, LATE, NIGHT = SHIFTS = range(4)
NURSES = "ABCDE"
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
DAYS_OFF_WANTED = {
    "A": {"Mon": 5, "Tue": 5},
    "B": {"Tue": 4, "Sat": 2},
    "C": {"Fri": 3, "Sat": 2},
    "D": {"Fri": 6},
    "E": {"Sat": 2},
}

model = tb.Model()
shift = {
    (nurse, day): model.add_variable(f"{nurse}.{day}", ["-", "early", "late", "night"])
    for nurse in NURSES
    for day in DAYS
}

for day in DAYS:
    early = 1 if day in ("Sat", "Sun") else 2
    needs = [tb.Count(EARLY, low=early), tb.Count(LATE, low=1), tb.Count(NIGHT, low=1)]
    staff = [shift[nurse, day] for nurse in NURSES]
    model.add(tb.Cardinality(staff, needs, weight=10), f"{day} is covered")

# A shift is followed by the same one, a later one, or a day off. The state is yesterday's shift.
rest = [(old, new, new) for old in SHIFTS for new in SHIFTS if new == OFF or new >= old]
for nurse in NURSES:
    week = [shift[nurse, day] for day in DAYS]
    model.add(tb.Among(week, [OFF], low=2, weight=4), f"{nurse} has two days off")
    model.add(tb.Among(week, [NIGHT], high=2, weight=3), f"{nurse} works at most two nights")
    model.add(tb.Regular(week, [OFF], SHIFTS, rest, weight=6), f"{nurse} rests between shifts")
    for day, weight in DAYS_OFF_WANTED[nurse].items():
        model.add(
            tb.SparseTable([shift[nurse, day]], {(OFF,): 0}, weight), f"{nurse} is off on {day}"
        )

solution = tb.solve(model).solution
assert solution  # Every rule is soft.

print(" " + "".join(f"{day:>7}" for day in DAYS))
for nurse in NURSES:
    week = [shift[nurse, day] for day in DAYS]
    print(nurse + "".join(f"{model.value_name(x, solution[x]):>7}" for x in week))
print("\nBroken rules:")
for rule, cost in zip(model.functions, model.evaluate(solution.values).by_function, strict=True):
    if cost:
        print(f"{cost:4}  {rule.name}")
print(f"{solution.cost:4}  in all")
