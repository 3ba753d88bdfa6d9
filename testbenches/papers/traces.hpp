#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <filesystem>
#include <functional>
#include <numbers>
#include <retinasc/pipeline/pipeline.hpp>
#include <retinasc/studies/bode.hpp>
#include <span>

#include "result.hpp"

// What the testbenches share: running a config, measuring its traces and drawing them.

namespace papers {

using retinasc::Figure;
using retinasc::Recording;
using Complex = std::complex<double>;
using Trace = std::vector<double>;
using Samples = std::span<const double>;

inline constexpr double two_pi = 2 * std::numbers::pi;

/// `config` is a path under configs/, without `.yaml`. Throws if the pipeline draws a warning.
retinasc::Pipeline load(std::string_view config, const retinasc::Parameters& overrides = {});
Recording run(std::string_view config, const retinasc::Parameters& overrides = {});
/// Where other people's recordings are, which the project may not include. RETINASC_DATA names it.
std::filesystem::path data_folder();
/// The part of a recording from `begin` to `end` seconds.
Recording excerpt(const Recording& whole, double begin, double end);

Trace mapped(Samples values, const std::function<double(double)>& function);
Trace divided(Samples values, double divisor);
double lowest(Samples values);
double highest(Samples values);
double mean(Samples values);
double covariance(Samples a, Samples b);
double deviation(Samples values);
double correlation(Samples a, Samples b);
/// The largest difference between two traces. It is NaN if any difference is.
double largest_gap(Samples a, Samples b);
/// The same as a share of the range of `reference`.
double relative_gap(Samples values, Samples reference);

/// When a trace first passes `level`, in either direction, interpolated. NaN if it never does.
double crossing_time(Samples time, Samples values, double level);
/// A response with one extreme, measured from its first value. Times are interpolated.
struct Pulse {
  Pulse(Samples time, Samples values);

  double height = 0;  ///< positive, whichever way it goes
  double peak_time = 0;
  double half_recovery_time = 0;
  double half_width = 0;
};

/// A statistic of a random run, with its standard error.
struct Estimate {
  double value = 0;
  double error = 0;
};
/// From 25 consecutive batches of `size` samples in all. Each must span many correlation times.
Estimate by_batches(std::size_t size, const std::function<double(std::size_t first, std::size_t count)>& statistic);
/// Allows four standard errors.
Check consistent(std::string what, const Estimate& estimate, double expected);

/// The integral of an even function of s = iω over all frequencies: for a two-sided spectrum, the variance.
double over_spectrum(const std::function<double(Complex)>& density);

/// A line that is thinned for drawing if it is long.
Figure::Series curve(std::string name, Samples x, Samples y, Figure::Style style = Figure::Style::solid);
Figure against_time(std::string title, std::vector<Figure::Panel> panels = {});

/// `77 %` for 0.772.
std::string percent(double share, int decimals = 0);
/// `within 1e-6` if `error` is, and otherwise its value. The digits of a solver's error vary between compilers.
std::string within(double error, double bound);

}  // namespace papers
