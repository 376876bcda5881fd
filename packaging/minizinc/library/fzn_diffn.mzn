include "cumulative.mzn";

% Along each axis, the rectangles also share the extent of the other. That is implied, and gives the
% reasoning on area that the pairs lack.
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy) =
  forall(i, j in index_set(x) where i < j)(
    x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j] \/ x[j] + dx[j] <= x[i] \/ y[j] + dy[j] <= y[i]) /\
  if forall(i in index_set(x))(has_bounds(x[i]) /\ has_bounds(y[i]) /\ has_bounds(dx[i]) /\ has_bounds(dy[i]))
  then trailbound_share_extent(x, dx, y, dy) /\ trailbound_share_extent(y, dy, x, dx)
  else true endif;

predicate trailbound_share_extent(array[int] of var int: start, array[int] of var int: size,
                                  array[int] of var int: across, array[int] of var int: breadth) =
  if length(start) < 3 \/ is_fixed(start) \/ lb_array(size) < 0 \/ lb_array(breadth) < 0 then true
  else cumulative(start, size, breadth,
                  max(i in index_set(start))(ub(across[i]) + ub(breadth[i])) - lb_array(across))
  endif;
