#pragma once

#include <retinasc/studies/fit.hpp>

#include "studies/fit/exact_derivatives.hpp"

namespace retinasc::fitting {

/// One recording, and the pipeline that imitates it.
class Experiment {
 public:
  enum class Rows { fitted, all };

  /// Reads the recording at `index` of the request. Throws InputError. The unknowns must outlive it.
  Experiment(const Pipeline& pipeline, const FitRequest& request, std::size_t index,
             const std::vector<Unknown>& unknowns, WarningHandler warn);

  const Pipeline& pipeline() const { return pipeline_; }
  /// One for each match, with no model or score.
  const std::vector<FitResult::Trace>& traces() const { return traces_; }

  /// Runs with these values, and gives each matched port at the times of the rows.
  Columns predict(const Parameters& values, Rows rows) const;
  /// For each unknown, the derivative of each matched port in the fitted rows; or no columns, if it has no exact one.
  std::vector<Columns> derivatives(const Vector& point) const;

 private:
  void read(const FitRequest::Data& data, const std::vector<Range>& held_out);
  void choose_grid();
  Columns run(Parameters values, const Vector& times, double grid) const;

  Pipeline pipeline_;
  Pipeline::Progress progress_;
  WarningHandler warn_;
  Parameters run_settings_;
  std::vector<FitResult::Trace> traces_;
  Vector fitted_times_;
  std::optional<ExactDerivatives> exact_;
  double grid_ = 0;  ///< the time between the samples of a run
};

double mean(const Vector& values);
/// The sum of squares about the mean.
double scatter(const Vector& values);
/// The values in the rows of a trace that are held out, or in those that are not.
Vector rows_of(const Vector& values, const FitResult::Trace& trace, bool held_out);

/// The pipeline that runs for one recording. Throws InputError.
Pipeline pipeline_for(const Pipeline& shared, const FitRequest& request, std::size_t index);

}  // namespace retinasc::fitting
