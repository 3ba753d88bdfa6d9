#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <retinasc/studies/fit.hpp>
#include <span>

#include "studies/fit/experiment.hpp"
#include "studies/fit/starts.hpp"
#include "studies/fit/uncertainty.hpp"
#include "studies/fit/unknown.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace fitting {
namespace {

using Trace = FitResult::Trace;
using Estimate = FitResult::Estimate;

/// Traces in one unit count alike, row for row. Each unit counts in standard deviations of its own data.
double weight_of(const std::string& unit, const std::vector<Trace>& traces) {
  double squares = 0;
  double rows = 0;
  for (const Trace& trace : traces) {
    if (trace.unit != unit) continue;
    const Vector fitted = rows_of(trace.recorded, trace, false);
    squares += scatter(fitted);
    rows += static_cast<double>(fitted.size());
  }
  return squares > 0 ? std::sqrt(rows / squares) : 1;
}

Vector difference(Vector a, const Vector& b) {
  std::ranges::transform(a, b, a.begin(), std::minus{});
  return a;
}

double r_squared_of(std::span<const Trace> traces, const std::vector<Trace>& all, bool held_out) {
  double unexplained = 0;
  double total = 0;
  for (const Trace& trace : traces) {
    const double weight = weight_of(trace.unit, all);
    const Vector misfit = rows_of(difference(trace.model, trace.recorded), trace, held_out);
    unexplained += weight * weight * dot(misfit, misfit);
    total += weight * weight * scatter(rows_of(trace.recorded, trace, held_out));
  }
  return total > 0 ? 1 - unexplained / total : NAN;
}

FitResult::Score score_of(std::span<const Trace> traces, const std::vector<Trace>& all) {
  return {r_squared_of(traces, all, false), r_squared_of(traces, all, true)};
}

/// Warnings of the estimates that the data do not fix one by one.
std::vector<std::string> ambiguities(const Uncertainty& uncertainty, const std::vector<Estimate*>& estimates) {
  std::vector<std::string> warnings;
  std::vector<std::string> redundant;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const Estimate& estimate = *estimates[i];
    if (!uncertainty.has_effect(i)) {
      warnings.push_back(estimate.name + " has no effect on the fitted rows");
    } else if (uncertainty.redundant(i)) {
      redundant.push_back(estimate.name);
    } else {
      // A value that starts at 0, as an offset does, may well belong there.
      if (estimate.start != 0 && estimate.error > std::abs(estimate.value))
        warnings.push_back(estimate.name + " is smaller than its standard error, so the data say little about it");
      for (std::size_t j = 0; j < i; ++j)
        if (const double correlation = uncertainty.correlation(i, j);
            std::abs(correlation) > 0.99 && !uncertainty.redundant(j))
          warnings.push_back(
              fmt::format("{} and {} can hardly be told apart: their estimates have a correlation of {:.4f}",
                          estimates[j]->name, estimate.name, correlation));
    }
  }
  if (!redundant.empty()) warnings.push_back("these cannot be told apart, so free fewer of them: " + join(redundant));
  return warnings;
}

class Fitter {
 public:
  Fitter(const Pipeline& pipeline, const FitRequest& request) : request_{request}, result_{pipeline} {
    if (request.recordings.empty()) throw InputError{"there is no recording to fit"};
    Parameter{"starts", static_cast<double>(request.starts)}.whole_number(starts_range);
    for (const FitRequest::Free& free : request.free) {
      if (std::ranges::count(request.free, free.path, &FitRequest::Free::path) > 1)
        throw InputError{free.path + " is freed twice; remove one"};
      unknowns_.emplace_back(pipeline, free);
    }
    for (std::size_t i = 0; i < request.recordings.size(); ++i) {
      experiments_.emplace_back(pipeline, request, i, unknowns_, [this](const std::string& text) { warn(text); });
      std::ranges::copy(experiments_.back().traces(), std::back_inserter(result_.traces));
    }
    for (const Trace& trace : result_.traces) {
      const Vector recorded = rows_of(trace.recorded, trace, false);
      targets_.push_back({recorded, weight_of(trace.unit, result_.traces), rows_});
      rows_ += recorded.size();
    }
    check_rows();
    starting_size_ = size_of(predict(Vector(unknowns_.size()), Experiment::Rows::fitted));
  }

  FitResult solve() {
    result_.starts = unknowns_.empty() ? 1 : request_.starts;
    const Searches searches{problem(request_.offset),
                            starting_points(unknowns_, result_.starts, result_.pipeline.options().seed),
                            request_.most_iterations, equal_squares()};
    const auto& [point, converged] = searches.best();
    result_.converged = converged;
    if (!converged)
      warn(
          fmt::format("the fit did not converge within the limit on iterations, {}; raise it, start nearer, or free "
                      "fewer parameters",
                      request_.most_iterations));
    for (std::size_t i = 0; i < point.size(); ++i) {
      const Unknown& unknown = unknowns_[i];
      result_.estimates.push_back({unknown.path(), unknown.unit().text(), unknown.value(0), unknown.value(point[i])});
    }
    result_.pipeline = experiments_[0].pipeline().with(values_at(unknowns_, point));
    add_models(point);
    add_errors(point);
    if (result_.starts > 1) compare(searches);
    return std::move(result_);
  }

 private:
  /// The fitted rows of a trace.
  struct Target {
    Vector recorded;
    double weight = 1;
    std::size_t first_row = 0;  ///< among the residuals
  };

  /// Every run is apt to repeat the warnings of the one before.
  void warn(std::string text) {
    if (std::ranges::count(result_.warnings, text) == 0) result_.warnings.push_back(std::move(text));
  }
  std::size_t estimate_count() const { return unknowns_.size() + (request_.offset ? targets_.size() : 0); }

  void check_rows() const {
    if (rows_ <= estimate_count())
      throw InputError{
          fmt::format("there are too few rows to fit: {}, where at least {} are needed", rows_, estimate_count() + 1)};
    for (const Range& times : request_.held_out) {
      const auto has_rows = [&](const Trace& trace) {
        return std::ranges::any_of(trace.time, [&](double time) { return times.contains(time); });
      };
      if (std::ranges::none_of(result_.traces, has_rows))
        throw InputError{"no row lies in the stretch to hold out, " + readable(times.low) + " to " +
                         readable(times.high) + " s"};
    }
  }

  Columns predict(const Vector& point, Experiment::Rows rows) const {
    Columns models;
    for (const Experiment& experiment : experiments_)
      std::ranges::move(experiment.predict(values_at(unknowns_, point), rows), std::back_inserter(models));
    return models;
  }

  /// Their length, on the scale of the residuals.
  double size_of(const Columns& models) const {
    double size = 0;
    for (std::size_t i = 0; i < models.size(); ++i)
      size = std::hypot(size, targets_[i].weight * std::sqrt(dot(models[i], models[i])));
    return size;
  }

  /// The best offset of a trace is its mean misfit, so the solver need not search for it.
  Vector joined(const Columns& traces, bool remove_means) const {
    Vector all;
    all.reserve(rows_);
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const double centre = remove_means ? mean(traces[i]) : 0;
      for (const double value : traces[i]) all.push_back(targets_[i].weight * (value - centre));
    }
    return all;
  }

  Vector residuals(const Vector& point, bool remove_means) const {
    Columns misfits = predict(point, Experiment::Rows::fitted);
    for (std::size_t i = 0; i < targets_.size(); ++i) misfits[i] = difference(misfits[i], targets_[i].recorded);
    return joined(misfits, remove_means);
  }

  /// A column is empty unless every recording has it exactly.
  Columns exact_columns(const Vector& point, bool remove_means) const {
    std::vector<Columns> traces(point.size());
    try {
      for (const Experiment& experiment : experiments_) {
        std::vector<Columns> own = experiment.derivatives(point);
        for (std::size_t i = 0; i < point.size(); ++i) std::ranges::move(own[i], std::back_inserter(traces[i]));
      }
    } catch (const Error&) {
      // A derivative may be infinite where the model is not, as that of a root is at 0. Differences still serve.
    }
    Columns columns;
    for (const Columns& own : traces)
      columns.push_back(own.size() == targets_.size() ? joined(own, remove_means) : Vector{});
    return columns;
  }

  LeastSquares problem(bool remove_means) const {
    LeastSquares squares{[this, remove_means](const Vector& point) { return residuals(point, remove_means); },
                         [this, remove_means](const Vector& point) { return exact_columns(point, remove_means); }};
    for (const Unknown& unknown : unknowns_) squares.box.push_back(unknown.box());
    const Options& options = result_.pipeline.options();
    const double accuracy = std::max(options.tolerance, options.precision == Precision::single_precision ? 5e-5 : 1e-9);
    // This balances the error of a run against that of a one-sided difference.
    squares.difference_step = std::sqrt(accuracy);
    // Two runs that are so alike share most of their error.
    squares.resolution = accuracy / 100 * starting_size_;
    return squares;
  }

  void add_models(const Vector& point) {
    Columns models = predict(point, Experiment::Rows::all);
    for (std::size_t i = 0; i < models.size(); ++i) {
      Trace& trace = result_.traces[i];
      trace.model = std::move(models[i]);
      if (request_.offset) {
        const double offset = mean(rows_of(difference(trace.recorded, trace.model), trace, false));
        for (double& value : trace.model) value += offset;
        result_.estimates.push_back({"offset of " + trace.name, trace.unit, 0, offset, 0, true});
      }
      trace.r_squared = score_of({&trace, 1}, result_.traces);
    }
    result_.r_squared = score_of(result_.traces, result_.traces);
  }

  /// A value for each residual: `value` in the rows of one trace, and 0 elsewhere.
  Vector in_rows_of(const Target& target, double value) const {
    Vector column(rows_);
    std::fill_n(&column[target.first_row], target.recorded.size(), value);
    return column;
  }

  Vector noise_variances() const {
    const double freedom = static_cast<double>(rows_ - estimate_count()) / static_cast<double>(rows_);
    Vector variances;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const Trace& trace = result_.traces[i];
      const double variance = long_run_variance(rows_of(difference(trace.model, trace.recorded), trace, false));
      variances.insert(variances.end(), targets_[i].recorded.size(),
                       std::pow(targets_[i].weight, 2) * variance / freedom);
    }
    return variances;
  }

  /// A parameter at a bound is taken as fixed there.
  void add_errors(const Vector& point) {
    const LeastSquares squares = problem(false);
    Columns jacobian = squares.exact_columns(point);
    for (std::size_t i = 0; i < point.size(); ++i) result_.estimates[i].exact_derivative = !jacobian[i].empty();
    jacobian = squares.jacobian(point, squares.residuals(point), std::move(jacobian));
    Columns columns;
    std::vector<Estimate*> estimates;
    for (std::size_t i = 0; i < result_.estimates.size(); ++i) {
      Estimate& estimate = result_.estimates[i];
      if (i < point.size() && (point[i] <= squares.box[i].low || point[i] >= squares.box[i].high)) {
        estimate.error = NAN;
        warn(estimate.name + " ended at its bound, " + readable(estimate.value, 6) + ", so it has no standard error");
        continue;
      }
      estimates.push_back(&estimate);
      if (i < point.size()) {
        const double slope = unknowns_[i].slope(point[i]);
        for (double& value : columns.emplace_back(std::move(jacobian[i]))) value /= slope;
      } else {
        const Target& target = targets_[i - point.size()];
        columns.push_back(in_rows_of(target, target.weight));
      }
    }
    const Uncertainty uncertainty{std::move(columns), noise_variances()};
    for (std::size_t i = 0; i < estimates.size(); ++i) estimates[i]->error = uncertainty.error(i);
    std::ranges::move(ambiguities(uncertainty, estimates), std::back_inserter(result_.warnings));
  }

  /// Sums of squares that differ by less than this are equal, as two perfect fits are.
  double equal_squares() const {
    Columns recorded;
    for (const Target& target : targets_) recorded.push_back(target.recorded);
    return std::pow(1e-5 * size_of(recorded), 2);
  }

  /// A rival fits within three standard deviations of the noise. Around one minimum, such a fit would lie within three
  /// standard errors, so one that lies five away is at another.
  void compare(const Searches& searches) {
    constexpr std::size_t most_rivals_named = 3;
    const Vector& best = searches.best().point;
    Vector radius;
    for (std::size_t i = 0; i < best.size(); ++i)
      radius.push_back(std::fmax(5 * result_.estimates[i].error / unknowns_[i].slope(best[i]),
                                 1e-3 * std::max(1.0, std::abs(best[i]))));
    result_.starts_at_best = searches.count_at_best(radius);
    const std::vector<Vector> rivals = searches.rivals(9 * mean(noise_variances()), radius);
    for (const Vector& rival : std::span{rivals}.first(std::min(rivals.size(), most_rivals_named))) {
      std::vector<std::string> values;
      for (std::size_t i = 0; i < best.size(); ++i)
        if (std::abs(rival[i] - best[i]) > radius[i])
          values.push_back(unknowns_[i].path() + '=' + readable(unknowns_[i].value(rival[i]), 5));
      warn("another minimum fits about as well, with " + join(values) +
           "; rule one out with bounds, or with more data");
    }
    if (result_.starts_at_best == 1 && rivals.empty())
      warn(fmt::format(
          "only 1 of {} starts reached this minimum, so there may be a better one; try more starts, or narrower bounds",
          result_.starts));
  }

  const FitRequest& request_;
  FitResult result_;
  std::vector<Unknown> unknowns_;
  std::vector<Experiment> experiments_;
  std::vector<Target> targets_;
  std::size_t rows_ = 0;
  double starting_size_ = 0;
};

}  // namespace
}  // namespace fitting

FitResult fit(const Pipeline& pipeline, const FitRequest& request) {
  return fitting::Fitter{pipeline, request}.solve();
}

}  // namespace retinasc
