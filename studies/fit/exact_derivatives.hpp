#pragma once

#include "studies/fit/least_squares.hpp"
#include "studies/fit/unknown.hpp"

namespace retinasc::fitting {

/// The derivatives of some ports of a pipeline by the coordinates of the unknowns, where its equations give them.
class ExactDerivatives {
 public:
  /// The unknowns must outlive it.
  ExactDerivatives(const Pipeline& pipeline, const std::vector<Unknown>& unknowns, std::vector<std::string> ports);

  /// For each unknown, `count` samples of the derivative of each port, `interval` seconds apart; or no columns, if only
  /// differences can tell. Throws Error if the run fails.
  std::vector<Columns> at(const Vector& point, double interval, std::size_t count,
                          const Pipeline::Progress& progress) const;

 private:
  Pipeline pipeline_;
  const std::vector<Unknown>& unknowns_;
  std::vector<std::string> ports_;
  std::vector<bool> is_value_;  ///< whether an unknown is only a number in the formulas
};

}  // namespace retinasc::fitting
