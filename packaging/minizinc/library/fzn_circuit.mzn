predicate trailbound_circuit(array[int] of var int: x, int: first);

predicate fzn_circuit(array[int] of var int: xs) =
  trailbound_circuit(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif);
