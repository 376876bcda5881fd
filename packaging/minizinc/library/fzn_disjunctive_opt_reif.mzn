predicate trailbound_disjunctive_opt_reif(array[int] of var bool: present,
    array[int] of var int: s, array[int] of var int: d, var bool: holds);
predicate fzn_disjunctive_opt_reif(array[int] of var opt int: start,
    array[int] of var int: duration, var bool: b) =
  trailbound_disjunctive_opt_reif([occurs(t) | t in start], [deopt(t) | t in start], duration, b);
predicate trailbound_disjunctive_opt_imp(array[int] of var bool: present,
    array[int] of var int: s, array[int] of var int: d, var bool: holds);
predicate fzn_disjunctive_opt_imp(array[int] of var opt int: start,
    array[int] of var int: duration, var bool: b) =
  trailbound_disjunctive_opt_imp([occurs(t) | t in start], [deopt(t) | t in start], duration, b);
