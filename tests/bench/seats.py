"""Seating, for the tests. A solution is each guest's own seat, and costs their prices."""


def read(text, fee):
    return [[int(word) + fee for word in line.split()] for line in text.splitlines()]


def cost(prices, seats):
    if sorted(seats) != list(range(len(prices))):
        return None
    return sum(row[seat] for row, seat in zip(prices, seats, strict=True))


def for_trailbound(tb, prices):
    model = tb.Model()
    seats = [model.add_variable("", range(len(prices))) for _ in prices]
    model.require(tb.all_different(seats))
    model.minimize(tb.element(row, seat) for row, seat in zip(prices, seats, strict=True))
    return model, seats


def for_cpsat(model, prices):
    sits = [[model.new_bool_var("") for _ in row] for row in prices]
    for line in [*sits, *zip(*sits, strict=True)]:
        model.add_exactly_one(line)
    places = range(len(prices))
    model.minimize(sum(prices[g][s] * sits[g][s] for g in places for s in places))
    return lambda solver: [[solver.value(x) for x in row].index(1) for row in sits]
