predicate trailbound_disjunctive_strict_opt(array[int] of var bool: present,
    array[int] of var int: s, array[int] of var int: d);

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start,
    array[int] of var int: duration) =
  trailbound_disjunctive_strict_opt([occurs(t) | t in start], [deopt(t) | t in start], duration);
