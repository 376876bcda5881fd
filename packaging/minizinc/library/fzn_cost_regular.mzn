predicate trailbound_cost_regular(array[int] of var int: x, set of int: S, array[int] of int: d,
    int: q0, set of int: F, array[int] of int: c, var int: C);

predicate fzn_cost_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F, array[int, int] of int: cost, var int: total_cost) =
  forall(v in xs)(v in 1..S) /\
    trailbound_cost_regular(xs, 1..S, array1d(d), q0, F, array1d(cost), total_cost);
