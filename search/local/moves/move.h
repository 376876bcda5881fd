// The kinds of move. Each is found from the model's patterns, and its maker returns null where it
// does not apply. The walk outlives them.
#ifndef TRAILBOUND_SEARCH_LOCAL_MOVES_MOVE_H_
#define TRAILBOUND_SEARCH_LOCAL_MOVES_MOVE_H_

#include <memory>

#include "model/structure/task_network.h"
#include "search/local/walk.h"

namespace trailbound::internal {

// Gives one variable another value.
std::unique_ptr<Move> MakeChangeMove(Walk& walk);
// Exchanges the values of two variables that one function counts together.
std::unique_ptr<Move> MakeSwapMove(Walk& walk);
// Gives a variable another value with the same image, such as another period in the same room, and
// swaps with the variable that holds it. It looks for a clash before it prices anything.
std::unique_ptr<Move> MakeSlideMove(Walk& walk);
// Takes the best of many changes and swaps of a variable of a broken constraint.
std::unique_ptr<Move> MakeRepairMove(Walk& walk);
// Sets, reverses, shifts or swaps stretches of a sequence.
std::unique_ptr<Move> MakeStretchMove(Walk& walk);
// Swaps a stretch between two sequences whose positions share functions.
std::unique_ptr<Move> MakeCrossMove(Walk& walk);
// Permutes long stretches of a sequence that only sliding windows and totals constrain.
std::unique_ptr<Move> MakeWindowMove(Walk& walk);
// Exchanges two values on a connected set of variables that must differ from their neighbours.
std::unique_ptr<Move> MakeKempeMove(Walk& walk);
// Moves a task within an order of all the tasks, and starts each as early as it can.
std::unique_ptr<Move> MakeOrderMove(Walk& walk, const TaskNetwork& network);
// Gives a block its cheapest tuple, at the prices that the other functions set.
std::unique_ptr<Move> MakeBlockMove(Walk& walk);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_MOVES_MOVE_H_
