% Car sequencing. Each window of the line with too many cars that need an option costs 1.
include "globals.mzn";

int: classes; int: options;
array[1..classes] of int: demand;
array[1..options] of int: most;
array[1..options] of int: window;
array[1..options] of set of 1..classes: needed_by;
int: cars = sum(demand);

array[1..cars] of var 1..classes: x;

constraint global_cardinality(x, [c | c in 1..classes], demand);

solve minimize sum(o in 1..options, first in 1..cars - window[o] + 1)(
  sum(i in first..first + window[o] - 1)(x[i] in needed_by[o]) > most[o]);
