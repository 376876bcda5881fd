include "fzn_disjunctive.mzn";
include "global_cardinality_low_up.mzn";

% Counts list every value. On a wide range the numbers are tasks instead, of length 1, or of no
% length where they are excepted.
predicate fzn_alldifferent_except(array[int] of var int: vs, set of int: S) =
  if length(vs) <= 1 then
    true
  elseif forall(v in vs)(has_bounds(v)) /\ card(dom_array(vs)) <= max(512, 8 * length(vs)) then
    let { array[int] of int: counted = [a | a in dom_array(vs) diff S] } in
    global_cardinality_low_up(vs, counted, [0 | a in counted], [1 | a in counted])
  else
    fzn_disjunctive([v | v in vs], [bool2int(not (v in S)) | v in vs])
  endif;
