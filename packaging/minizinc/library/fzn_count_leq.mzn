include "count_fn.mzn";

% Without the name, MiniZinc would rewrite the comparison to this very predicate.
predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n) =
  let { var int: found = count(xs, value) } in n <= found;
