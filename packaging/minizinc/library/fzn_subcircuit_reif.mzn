predicate trailbound_subcircuit_reif(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  trailbound_subcircuit_reif(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif, b);
predicate trailbound_subcircuit_imp(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_subcircuit_imp(array[int] of var int: xs, var bool: b) =
  trailbound_subcircuit_imp(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif, b);
