include "fzn_table_int.mzn";

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  fzn_table_int([bool2int(v) | v in xs],
                array2d(index_set_1of2(tuples), 1..length(xs), [bool2int(v) | v in tuples]));
