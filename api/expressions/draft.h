// One expression, on its way from a language's own objects into a model's program.
//
// A large part that the caller still holds is remembered, so that a later statement refers to its
// step and does not write it again. That is what keeps a rule on each running total linear.
#ifndef TRAILBOUND_API_EXPRESSIONS_DRAFT_H_
#define TRAILBOUND_API_EXPRESSIONS_DRAFT_H_

#include <cstdint>
#include <map>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "api/expressions/program.h"
#include "trailbound/cost.h"
#include "trailbound/variable.h"

namespace trailbound::api {

struct ModelData;

// A step of a model's program, and all that checking its users needs to know of it.
struct KnownStep {
  int32_t step = 0;
  Interval bounds;
  bool is_partial = false;  // It can be undefined.
  int edition = 0;          // Of the program. In a later one, the step means nothing.
};

// Like an Array, for the objective.
struct CostArray {
  std::vector<int64_t> shape;
  std::vector<Cost> costs;
};

// A CostArray times a factor, in whole units of a model's costs.
struct ScaledArray {
  std::shared_ptr<const Array> array;
  Cost error;  // The most that rounding changed an entry.
};
using ScaledArrays = std::map<std::pair<std::shared_ptr<const CostArray>, Cost>, ScaledArray>;

// What a model keeps only to save work.
struct Remembered {
  // By the ExprData. The weak pointer keeps its address from being used again.
  std::unordered_map<const void*, std::pair<std::weak_ptr<const void>, KnownStep>> expressions;
  ScaledArrays scaled;
  int edition = 0;       // How often the program's unused steps have been dropped,
  int steps_in_use = 0;  // and how many were left the last time.
};

struct Draft {
  // Each gives a step that is not yet in the program.
  Program::Step StepFor(std::shared_ptr<const Array> array);
  Program::Step StepFor(std::shared_ptr<const CostArray> matrix);
  Program::Step StepFor(const Cost& fraction);

  bool has_fractions() const { return !fractions.empty() || !matrices.empty(); }

  Program program;
  int32_t root = 0;
  std::vector<Cost> fractions;
  std::vector<std::shared_ptr<const CostArray>> matrices;
  std::unordered_map<int64_t, KnownStep> earlier;        // By step of the model's program.
  std::vector<std::pair<const void*, int32_t>> to_keep;  // Trees, and their steps here.
};

// Expressions as a language holds them. They may share parts, and be of any depth.
class Trees {
 public:
  struct Top {
    Program::Step step;
    bool is_shared = false;  // Something besides its user may hold it.
  };

  // Throws on misuse (see errors.h).
  virtual Top TopOf(const void* tree, const ModelData& data, Draft& draft) const = 0;
  virtual const void* Operand(const void* tree, int i) const = 0;
  // What Keep() was told of that very tree, if anything.
  virtual const KnownStep* Recall(const void* tree, const ModelData& data) const = 0;
  virtual void Keep(const void* tree, const KnownStep& known, ModelData& data) = 0;

  // One that stands `alone` has no step of the model's program.
  Draft DraftOf(const void* tree, const ModelData& data, bool alone = false) const;

 protected:
  ~Trees() = default;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_DRAFT_H_
