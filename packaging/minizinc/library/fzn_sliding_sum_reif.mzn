predicate fzn_sliding_sum_reif(int: low, int: up, int: window_size, array[int] of var int: xs,
    var bool: b);
predicate fzn_sliding_sum_imp(int: low, int: up, int: window_size, array[int] of var int: xs,
    var bool: b);
