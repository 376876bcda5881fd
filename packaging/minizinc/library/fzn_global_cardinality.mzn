include "fzn_count_eq.mzn";

predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover,
    array[int] of var int: count) =
  forall(i in index_set(cover))(fzn_count_eq(xs, cover[i], count[i]));
