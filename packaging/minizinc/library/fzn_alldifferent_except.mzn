include "fzn_disjunctive.mzn";
include "global_cardinality_low_up.mzn";

% Counts list every value. On a wide range the numbers are tasks instead, of length 1, or of no
% length where they are excepted.
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  if length(xs) <= 1 then
    true
  elseif forall(v in xs)(has_bounds(v)) /\ card(dom_array(xs)) <= max(512, 8 * length(xs)) then
    let { array[int] of int: counted = [a | a in dom_array(xs) diff except] } in
    global_cardinality_low_up(xs, counted, [0 | a in counted], [1 | a in counted])
  else
    fzn_disjunctive([v | v in xs], [bool2int(not (v in except)) | v in xs])
  endif;
