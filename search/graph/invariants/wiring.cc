#include "search/graph/invariants/wiring.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/hashing.h"

namespace trailbound::internal::graph {

CellId Wiring::AddCell(CellSpec spec, std::span<const Input> own) {
  spec.first_input = static_cast<uint32_t>(inputs.size());
  spec.num_inputs = static_cast<uint32_t>(own.size());
  inputs.insert(inputs.end(), own.begin(), own.end());
  cells.push_back(spec);
  return num_cells() - 1;
}

CellId Wiring::AddSum(std::span<const Input> terms, int64_t constant) {
  Wide low = constant;
  Wide high = constant;
  for (const auto& [cell, coefficient, image] : terms) {
    const expr::Interval own =
        image ? expr::Interval{image->least(), image->most()} : cells[cell].bounds;
    low += Wide{coefficient} * (coefficient > 0 ? own.low : own.high);
    high += Wide{coefficient} * (coefficient > 0 ? own.high : own.low);
  }
  return AddCell({.bounds = {expr::Clamped(low), expr::Clamped(high)}, .constant = constant},
                 terms);
}

CellId Wiring::AddGlobal(std::span<const Input> own, expr::Interval bounds,
                         std::function<std::unique_ptr<Global>()> make) {
  global_makers.push_back(std::move(make));
  global_units.push_back(1);
  return AddCell({CellKind::kGlobal, static_cast<int32_t>(global_makers.size() - 1), bounds}, own);
}

CellId Wiring::AddWithin(CellId cell, std::vector<int64_t> ends) {
  const Input input = {cell};
  return AddCell(
      {.kind = CellKind::kWithin, .bounds = {0, 1}, .numbers = ends_.emplace_back(std::move(ends))},
      {&input, 1});
}

void Wiring::Require(CellId cell, expr::Interval range) {
  constraints.push_back({.cell = cell, .range = range});
}

std::span<double> Wiring::PricesOf(CellId cell) {
  CellSpec& spec = cells[cell];
  if (spec.first_price < 0) {
    spec.first_price = std::ssize(prices);
    prices.resize(prices.size() + spec.num_values());
  }
  return std::span(prices).subspan(spec.first_price, spec.num_values());
}

const Image* Wiring::Share(Image image) {
  uint64_t hash = Scramble(image.usual());
  for (const auto [argument, result] : image.points()) hash = Scramble(hash ^ argument) + result;
  for (auto [twin, end] = images_by_hash_.equal_range(hash); twin != end; ++twin) {
    if (twin->second->usual() == image.usual() && twin->second->points() == image.points())
      return twin->second;
  }
  return images_by_hash_.emplace(hash, &images_.emplace_back(std::move(image)))->second;
}

Matrix* Wiring::FindOrAdd(int width, std::vector<double> entries) {
  uint64_t hash = width;
  for (const double entry : entries) hash = Scramble(hash ^ std::bit_cast<uint64_t>(entry));
  for (auto [twin, end] = matrices_by_hash_.equal_range(hash); twin != end; ++twin) {
    if (twin->second->width == width && twin->second->entries == entries) return twin->second;
  }
  num_matrix_entries_ += std::ssize(entries);
  matrices_.push_back({width, std::move(entries)});
  return matrices_by_hash_.emplace(hash, &matrices_.back())->second;
}

const Matrix* Wiring::Share(int width, std::vector<double> entries) {
  Matrix* const matrix = FindOrAdd(width, std::move(entries));
  if (matrix->transposed != nullptr) return matrix;
  const int height = static_cast<int>(matrix->entries.size()) / width;
  std::vector<double> turned;
  turned.reserve(matrix->entries.size());
  for (int column = 0; column < width; ++column) {
    for (int row = 0; row < height; ++row) turned.push_back(matrix->At(row, column));
  }
  Matrix* const other = FindOrAdd(height, std::move(turned));
  matrix->transposed = other;
  other->transposed = matrix;
  return matrix;
}

}  // namespace trailbound::internal::graph
