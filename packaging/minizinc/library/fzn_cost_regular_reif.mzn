% Each state follows from the word, with 0 for failure, so this holds in any context.
predicate fzn_cost_regular_reif(array[int] of var int: xs, int: Q, int: S,
    array[int, int] of int: d, int: q0, set of int: F, array[int, int] of int: cost,
    var int: total_cost, var bool: b) =
  let {
    array[int] of var int: word = [v | v in xs];
    array[0..Q, 0..S] of int: next =
      array2d(0..Q, 0..S, [if q = 0 \/ s = 0 then 0 else d[q, s] endif | q in 0..Q, s in 0..S]);
    array[0..Q, 0..S] of int: price =
      array2d(0..Q, 0..S, [if q = 0 \/ s = 0 then 0 else cost[q, s] endif | q in 0..Q, s in 0..S]);
    array[1..length(xs)] of var 0..S: letter;
    array[0..length(xs)] of var 0..Q: state;
  } in
    state[0] = q0 /\
    forall(i in 1..length(xs))(
      letter[i] = if word[i] in 1..S then word[i] else 0 endif /\
      state[i] = next[state[i - 1], letter[i]]
    ) /\
    (b <-> state[length(xs)] in F /\
      total_cost = sum(i in 1..length(xs))(price[state[i - 1], letter[i]]));
