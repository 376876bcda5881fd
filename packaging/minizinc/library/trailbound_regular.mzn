% `d` has a row for each state, from 1, and a column for each member of S. State 0 fails.
predicate trailbound_regular(array[int] of var int: x, set of int: S, array[int] of int: d,
    int: q0, set of int: F);
predicate trailbound_regular_reif(array[int] of var int: x, set of int: S, array[int] of int: d,
    int: q0, set of int: F, var bool: holds);
predicate trailbound_regular_imp(array[int] of var int: x, set of int: S, array[int] of int: d,
    int: q0, set of int: F, var bool: holds);
predicate trailbound_regular_nfa(array[int] of var int: x, set of int: S,
    array[int] of set of int: d, int: q0, set of int: F);

% By the states that each prefix of x can reach, which follow from x.
predicate trailbound_nfa_accepts(array[int] of var int: x, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  let { array[0..length(x), 1..Q] of var bool: reached } in
    forall(q in 1..Q)(reached[0, q] = (q = q0)) /\
    forall(i in 1..length(x), q in 1..Q)(
      reached[i, q] <-> exists(p in 1..Q)(reached[i - 1, p] /\
        x[i] in {s | s in S where q in d[p, s]})
    ) /\
    (b <-> exists(q in F)(reached[length(x), q]));
