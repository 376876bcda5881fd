include "trailbound_regular.mzn";

% Versions of MiniZinc differ in which name they call.
predicate fzn_regular_nfa_set(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F) =
  forall(v in xs)(v in S) /\ trailbound_regular_nfa(xs, S, array1d(d), q0, F);
predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F) =
  forall(v in xs)(v in S) /\ trailbound_regular_nfa(xs, S, array1d(d), q0, F);
