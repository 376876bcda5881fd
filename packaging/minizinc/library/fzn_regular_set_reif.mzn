include "trailbound_regular.mzn";

predicate fzn_regular_set_reif(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  trailbound_regular_reif(xs, S, array1d(d), q0, F, b);
predicate fzn_regular_set_imp(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  trailbound_regular_imp(xs, S, array1d(d), q0, F, b);
