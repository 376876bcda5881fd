predicate trailbound_cumulative_opt(array[int] of var bool: present, array[int] of var int: s,
    array[int] of var int: d, array[int] of var int: r, var int: b);

predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: resource, var int: capacity) =
  trailbound_cumulative_opt([occurs(t) | t in start], [deopt(t) | t in start], duration, resource,
    capacity);
