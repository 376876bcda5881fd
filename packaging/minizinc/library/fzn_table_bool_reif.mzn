predicate fzn_table_bool_reif(array[int] of var bool: xs, array[int, int] of bool: tuples,
    var bool: b) =
  b <-> exists(i in index_set_1of2(tuples))(forall(j in index_set(xs))(xs[j] = tuples[i, j]));
