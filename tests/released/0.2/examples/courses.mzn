% Course timetabling, with the rules of track 3 of the 2007 International Timetabling Competition.
include "globals.mzn";

int: days; int: hours; int: rooms; int: courses;
set of int: PERIOD = 0..days * hours - 1;
array[0..rooms - 1] of int: seats;
array[1..courses] of set of int: lectures;
array[1..courses] of int: students;
array[1..courses] of int: min_days;
array[1..courses] of set of PERIOD: available;
array[int] of set of int: teachers;   % The lectures of each.
array[int] of set of int: curricula;  % Likewise.
set of int: LECTURE = array_union(lectures);

array[LECTURE] of var 0..card(PERIOD) * rooms - 1: x;
array[LECTURE] of var PERIOD: period = [x[i] div rooms | i in LECTURE];
array[LECTURE] of var 0..rooms - 1: room = [x[i] mod rooms | i in LECTURE];

constraint all_different(x);
constraint forall(c in 1..courses, i in lectures[c])(
  x[i] in {t * rooms + r | t in available[c], r in 0..rooms - 1});
constraint forall(group in teachers ++ curricula)(all_different([period[i] | i in group]));

function var int: isolated(set of int: group) =
  let { array[PERIOD] of var 0..1: busy = array1d(PERIOD, [
    count([period[i] | i in group], t) | t in PERIOD]) }
  in sum(t in PERIOD)(
    busy[t] = 1 /\ forall(u in {t - 1, t + 1} where u >= 0 /\ u div hours = t div hours)(busy[u] = 0));

solve minimize 2 * sum(group in curricula)(isolated(group)) + sum(c in 1..courses)(
  sum(i in lectures[c])(max(0, students[c] - seats[room[i]])) +
  nvalue([room[i] | i in lectures[c]]) - 1 +
  5 * max(0, min_days[c] - nvalue([period[i] div hours | i in lectures[c]])));
