// Taking functions out of a model, so that in the long run they cost nothing.
//
// A removed function leaves a constant 0 in its place. Once those are most of the list they are
// dropped, and from then on a function's public number differs from its place.
#ifndef TRAILBOUND_API_MODEL_REMOVAL_H_
#define TRAILBOUND_API_MODEL_REMOVAL_H_

#include <optional>
#include <vector>

namespace trailbound::api {

struct ModelData;

struct FunctionNumbers {
  // The place past the last gives the number of the next function.
  int NumberAt(int place) const { return place < std::ssize(kept) ? kept[place] : place + dropped; }
  // Nothing if it was dropped.
  std::optional<int> PlaceOf(int number) const;

  std::vector<int> kept;  // The numbers of those that were left when functions were last dropped.
  int dropped = 0;
  std::vector<int> vacant;  // The places of those removed since.
};

// The caller has taken its share out of the offset.
void RemoveFunction(ModelData& data, int place);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_REMOVAL_H_
