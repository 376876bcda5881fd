predicate trailbound_subcircuit(array[int] of var int: x, int: first);

predicate fzn_subcircuit(array[int] of var int: xs) =
  trailbound_subcircuit(xs, if length(xs) = 0 then 0 else min(index_set(xs)) endif);
