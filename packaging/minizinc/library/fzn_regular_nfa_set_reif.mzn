include "trailbound_regular.mzn";

% Versions of MiniZinc differ in which name they call.
predicate fzn_regular_nfa_set_reif(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  trailbound_nfa_accepts([v | v in xs], Q, S, d, q0, F, b);
predicate fzn_regular_nfa_reif(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  trailbound_nfa_accepts([v | v in xs], Q, S, d, q0, F, b);
