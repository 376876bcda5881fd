#include "lp/first_order.h"

#include <algorithm>
#include <cmath>

#include "lp/work_rates.h"

namespace trailbound::internal {

// Pock and Chambolle's steps, which keep the method stable with no estimate of the matrix's norm.
FirstOrder::Side::Side(const SparseLines& lines)
    : current(lines.size()), next(lines.size()), anchor(lines.size()) {
  for (int k = 0; k < lines.size(); ++k) {
    double sum = 0;
    for (int e = lines.starts[k]; e < lines.starts[k + 1]; ++e) sum += std::abs(lines.values[e]);
    steps.push_back(sum > 0 ? 0.99 / sum : 1);
  }
}

inline double FirstOrder::Side::Move(int k, double to, double pull) {
  const double change = to - current[k];
  const double reflection = to + change;
  residual += change * change / steps[k];
  next[k] = to;
  current[k] = reflection + pull * (anchor[k] - reflection);
  return reflection;
}

double FirstOrder::Side::Restart() {
  double squares = 0;
  for (size_t k = 0; k < next.size(); ++k) {
    squares += (next[k] - anchor[k]) * (next[k] - anchor[k]) / steps[k];
  }
  current = anchor = next;
  return std::sqrt(squares);
}

FirstOrder::FirstOrder(const LinearProgram& program, Meter& meter)
    : scaled_(program),
      meter_(meter),
      primal_(scaled_.columns),
      dual_(scaled_.rows),
      reflected_(program.num_columns()) {
  // The multipliers are about as large as a typical cost.
  double logarithms = 0;
  int count = 1;
  for (const double cost : scaled_.costs) {
    if (cost == 0) continue;
    logarithms += std::log(std::abs(cost));
    ++count;
  }
  weight_ = std::exp(logarithms / count);
  meter.Charge(rates::kLoadBoxed(program.num_columns() + program.num_rows(),
                                 std::ssize(scaled_.rows.values)));
}

void FirstOrder::Step() {
  const double pull = 1 / static_cast<double>(since_restart_ + 2);
  const double inverse_weight = 1 / weight_;
  primal_.residual = dual_.residual = 0;
  for (int j = 0; j < scaled_.num_columns(); ++j) {
    const double slope = scaled_.costs[j] - scaled_.columns.Dot(j, dual_.current.data());
    const double to = primal_.current[j] - slope * primal_.steps[j] * inverse_weight;
    reflected_[j] = primal_.Move(j, std::min(std::max(to, 0.0), scaled_.uppers[j]), pull);
  }
  for (int i = 0; i < scaled_.num_rows(); ++i) {
    const double step = dual_.steps[i] * weight_;
    const double free = dual_.current[i] - step * scaled_.rows.Dot(i, reflected_.data());
    dual_.Move(i,
               std::max(free + step * scaled_.row_lows[i], 0.0) +
                   std::min(free + step * scaled_.row_highs[i], 0.0),
               pull);
  }
  meter_.Charge(rates::kFirstOrderStep(scaled_.num_columns() + scaled_.num_rows(),
                                       std::ssize(scaled_.rows.values)));
}

// Once the steps have become much shorter, or this run is a good part of the whole.
bool FirstOrder::ShouldRestart() {
  constexpr int kShortestRun = 10;
  const double residual = primal_.residual * weight_ + dual_.residual / weight_;
  ++num_steps_;
  if (++since_restart_ == 1) first_residual_ = residual;
  return since_restart_ >= kShortestRun &&
         (25 * residual < first_residual_ || 3 * since_restart_ > num_steps_);
}

void FirstOrder::Run(int64_t work) {
  const int64_t start = meter_.work();
  do {
    Step();
    if (!ShouldRestart()) continue;
    since_restart_ = 0;
    const double primal_distance = primal_.Restart();
    const double dual_distance = dual_.Restart();
    if (primal_distance > 1e-9 && dual_distance > 1e-9) {
      weight_ = std::clamp(std::sqrt(weight_ * dual_distance / primal_distance), 1e-6, 1e20);
    }
  } while (meter_.work() - start < work && !meter_.Stopped());
}

std::vector<double> FirstOrder::Duals() const {
  std::vector<double> duals = dual_.next;
  for (size_t i = 0; i < duals.size(); ++i) duals[i] *= scaled_.row_scales[i];
  return duals;
}

std::vector<double> FirstOrder::Values() const {
  std::vector<double> values = primal_.next;
  for (size_t j = 0; j < values.size(); ++j) values[j] *= scaled_.column_units[j];
  return values;
}

}  // namespace trailbound::internal
