import trailbound as tb

model = tb.Model()
model.add(tb.Table([model.add_variable("x", [1, 2])], [7, 4]))
assert tb.solve(model).cost == 4
