predicate trailbound_cumulative_opt_reif(array[int] of var bool: present,
    array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b,
    var bool: holds);
predicate fzn_cumulative_opt_reif(array[int] of var opt int: start,
    array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
    var bool: bb) =
  trailbound_cumulative_opt_reif([occurs(t) | t in start], [deopt(t) | t in start], duration,
    resource, capacity, bb);
predicate trailbound_cumulative_opt_imp(array[int] of var bool: present,
    array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b,
    var bool: holds);
predicate fzn_cumulative_opt_imp(array[int] of var opt int: start,
    array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
    var bool: bb) =
  trailbound_cumulative_opt_imp([occurs(t) | t in start], [deopt(t) | t in start], duration,
    resource, capacity, bb);
