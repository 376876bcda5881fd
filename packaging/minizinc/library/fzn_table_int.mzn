predicate trailbound_table(array[int] of var int: x, array[int] of int: rows);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  if length(xs) = 0 then
    index_set_1of2(tuples) != {}
  else
    forall(j in index_set(xs) where not has_bounds(xs[j]) \/ dom_size(xs[j]) > length(tuples))(
      xs[j] in {tuples[i, j] | i in index_set_1of2(tuples)}
    ) /\ trailbound_table(xs, array1d(tuples))
  endif;
