predicate trailbound_circuit_reif(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_circuit_reif(array[int] of var int: xs, var bool: b) =
  trailbound_circuit_reif(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif, b);
predicate trailbound_circuit_imp(array[int] of var int: x, int: first, var bool: holds);
predicate fzn_circuit_imp(array[int] of var int: xs, var bool: b) =
  trailbound_circuit_imp(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif, b);
