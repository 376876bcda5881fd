% Nurse rostering, with the rules of Curtois and Qu's benchmark. Day 1 is a Monday.
include "globals.mzn";

int: nurses; int: days; int: shifts;
set of int: NURSE = 1..nurses;
set of int: DAY = 1..days;
set of int: SHIFT = 0..shifts;  % 0 is a day off.
array[SHIFT] of int: minutes;
array[SHIFT] of set of SHIFT: banned_after;
array[NURSE] of int: min_minutes; array[NURSE] of int: max_minutes;
array[NURSE] of int: min_run; array[NURSE] of int: max_run; array[NURSE] of int: min_rest;
array[NURSE] of int: max_weekends;
array[NURSE] of set of DAY: days_off;
array[NURSE, 1..shifts] of int: most;
array[NURSE, DAY, SHIFT] of int: dislike;
array[DAY, 1..shifts] of int: wanted;
array[DAY, 1..shifts] of int: under; array[DAY, 1..shifts] of int: over;

array[NURSE, DAY] of var SHIFT: x;

% The states count the days of the first run of work, of a later one, and of a rest. Then the start.
predicate runs(array[DAY] of var SHIFT: row, int: shortest, int: longest, int: rest) =
  let { int: rested = 2 * longest + max(rest, 1); int: start = rested + 1 } in
  regular(row, start, SHIFT, array2d(1..start, SHIFT, [
    if q = start then (if s = 0 then rested else 1 endif)
    elseif q > 2 * longest then
      if s = 0 then min(q + 1, rested) elseif q = rested then longest + 1 else 0 endif
    elseif s > 0 then (if q mod longest = 0 then 0 else q + 1 endif)
    elseif q <= longest \/ q - longest >= shortest then 2 * longest + 1
    else 0 endif | q in 1..start, s in SHIFT]), start, 1..start);

constraint forall(n in NURSE)(
  runs(x[n, ..], min_run[n], max_run[n], min_rest[n]) /\
  forall(d in days_off[n])(x[n, d] = 0) /\
  forall(d in 2..days)(
    table([x[n, d - 1], x[n, d]], allowed_pairs)) /\
  forall(s in 1..shifts)(count(x[n, ..], s) <= most[n, s]) /\
  sum(d in DAY)(minutes[x[n, d]]) in min_minutes[n]..max_minutes[n] /\
  sum(d in DAY where d mod 7 = 0)(x[n, d - 1] > 0 \/ x[n, d] > 0) <= max_weekends[n]);

array[int] of int: pairs = [v | a, b in SHIFT where not (b in banned_after[a]), v in [a, b]];
array[int, int] of int: allowed_pairs = array2d(1..length(pairs) div 2, 1..2, pairs);

solve minimize
  sum(n in NURSE, d in DAY)(dislike[n, d, x[n, d]]) +
  sum(d in DAY, s in 1..shifts)(
    let { var int: short = wanted[d, s] - count(x[.., d], s) }
    in max(under[d, s] * short, -over[d, s] * short));
