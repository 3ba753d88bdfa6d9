#include "studies/fit/uncertainty.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace retinasc::fitting {
namespace {

/// Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix.
Columns inverse_of(Columns matrix) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1);
    for (double& value : matrix[k]) value /= pivot;
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      if (i == k) continue;
      const double factor = std::exchange(matrix[i][k], 0);
      for (std::size_t j = 0; j < matrix.size(); ++j) matrix[i][j] -= factor * matrix[k][j];
    }
  }
  return matrix;
}

/// JᵀJ, with a ridge that keeps it invertible when columns depend on each other.
Columns normal_matrix(const Columns& jacobian) {
  Columns normal(jacobian.size());
  for (std::size_t i = 0; i < jacobian.size(); ++i) {
    for (const Vector& column : jacobian) normal[i].push_back(dot(jacobian[i], column));
    normal[i][i] += 1e-11;
  }
  return normal;
}

}  // namespace

double long_run_variance(const Vector& residuals) {
  // Sums over blocks have the same long-run variance for each row, and bound the work on dense data.
  constexpr std::size_t most_blocks = 2000;
  const std::size_t block = residuals.size() / most_blocks + 1;
  Vector sums((residuals.size() + block - 1) / block);
  for (std::size_t row = 0; row < residuals.size(); ++row) sums[row / block] += residuals[row];

  double total = dot(sums, sums);
  for (auto later = sums.begin() + 1; later != sums.end(); ++later) {
    const double covariance = std::inner_product(later, sums.end(), sums.begin(), 0.0);
    if (covariance <= 0) break;
    total += 2 * covariance;
  }
  return total / static_cast<double>(residuals.size());
}

Uncertainty::Uncertainty(Columns jacobian, const Vector& variances) {
  for (Vector& column : jacobian) {
    const double length = lengths_.emplace_back(std::sqrt(dot(column, column)));
    if (length > 0)
      for (double& value : column) value /= length;
  }
  inverse_ = inverse_of(normal_matrix(jacobian));

  // An estimate is a weighted sum of the rows, with the weights in (JᵀJ)⁻¹Jᵀ.
  for (std::size_t i = 0; i < jacobian.size(); ++i) {
    double variance = 0;
    for (std::size_t row = 0; row < variances.size(); ++row) {
      double weight = 0;
      for (std::size_t j = 0; j < jacobian.size(); ++j) weight += inverse_[i][j] * jacobian[j][row];
      variance += weight * weight * variances[row];
    }
    errors_.push_back(redundant(i) ? HUGE_VAL : std::sqrt(variance) / lengths_[i]);
  }
}

double Uncertainty::correlation(std::size_t i, std::size_t j) const {
  return inverse_[i][j] / std::sqrt(inverse_[i][i] * inverse_[j][j]);
}

}  // namespace retinasc::fitting
