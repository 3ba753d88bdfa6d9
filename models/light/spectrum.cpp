#include "models/light/spectrum.hpp"

#include <algorithm>
#include <cmath>

namespace retinasc {
namespace {

/// From 380 to 780 nm, at every 5 nm.
using EfficiencyTable = std::array<double, 81>;

constexpr EfficiencyTable cie_1924{
    3.9e-5,   6.4e-5,   0.00012,  0.000217, 0.000396, 0.00064,   0.00121,   0.00218,   0.004,    0.0073,   0.0116,
    0.01684,  0.023,    0.0298,   0.038,    0.048,    0.06,      0.0739,    0.09098,   0.1126,   0.13902,  0.1693,
    0.20802,  0.2586,   0.323,    0.4073,   0.503,    0.6082,    0.71,      0.7932,    0.862,    0.91485,  0.954,
    0.9803,   0.99495,  1,        0.995,    0.9786,   0.952,     0.9154,    0.87,      0.8163,   0.757,    0.6949,
    0.631,    0.5668,   0.503,    0.4412,   0.381,    0.321,     0.265,     0.217,     0.175,    0.1382,   0.107,
    0.0816,   0.061,    0.04458,  0.032,    0.0232,   0.017,     0.01192,   0.00821,   0.005723, 0.004102, 0.002929,
    0.002091, 0.001484, 0.001047, 0.00074,  0.00052,  0.0003611, 0.0002492, 0.0001719, 0.00012,  8.48e-5,  6e-5,
    4.24e-5,  3e-5,     2.12e-5,  1.499e-5};

constexpr EfficiencyTable cie_1951{
    0.000589, 0.001108,  0.002209,  0.00453,  0.00929,   0.01852, 0.03484,  0.0604,   0.0966,   0.1436,   0.1998,
    0.2625,   0.3281,    0.3931,    0.455,    0.513,     0.567,   0.62,     0.676,    0.734,    0.793,    0.851,
    0.904,    0.949,     0.982,     0.998,    0.997,     0.975,   0.935,    0.88,     0.811,    0.733,    0.65,
    0.564,    0.481,     0.402,     0.3288,   0.2639,    0.2076,  0.1602,   0.1212,   0.0899,   0.0655,   0.0469,
    0.03315,  0.02312,   0.01593,   0.01088,  0.00737,   0.00497, 0.003335, 0.002235, 0.001497, 0.001005, 0.000677,
    0.000459, 0.0003129, 0.0002146, 0.000148, 0.0001026, 7.15e-5, 5.01e-5,  3.533e-5, 2.501e-5, 1.78e-5,  1.273e-5,
    9.14e-6,  6.6e-6,    4.78e-6,   3.482e-6, 2.546e-6,  1.87e-6, 1.379e-6, 1.022e-6, 7.6e-7,   5.67e-7,  4.25e-7,
    3.196e-7, 2.413e-7,  1.829e-7,  1.39e-7};

/// The logarithm is interpolated, since the flanks are nearly exponential.
double luminous_efficiency(const EfficiencyTable& table, double nm) {
  if (nm < 380 || nm > 780) return 0;
  const double place = (nm - 380) / 5;
  const std::size_t below = std::min(static_cast<std::size_t>(place), table.size() - 2);
  return table[below] * std::pow(table[below + 1] / table[below], place - static_cast<double>(below));
}

double bell_curve(double nm, double centre, double sigma) { return std::exp(-std::pow((nm - centre) / sigma, 2) / 2); }

}  // namespace

double Spectrum::at(double wavelength) const {
  const std::size_t above = std::ranges::upper_bound(nm, wavelength) - nm.begin();
  if (above == 0) return values.front();
  if (above == nm.size()) return values.back();
  return std::lerp(values[above - 1], values[above], (wavelength - nm[above - 1]) / (nm[above] - nm[above - 1]));
}

double Spectrum::peak() const { return nm[std::ranges::max_element(values) - values.begin()]; }

double Spectrum::integral(const std::function<double(double)>& weight) const {
  if (nm.size() == 1) return values[0] * weight(nm[0]);
  double sum = 0;
  for (std::size_t i = 1; i < nm.size(); ++i) {
    const double width = nm[i] - nm[i - 1];
    const int parts = static_cast<int>(std::ceil(width));
    const auto height = [&](double part) {
      return std::lerp(values[i - 1], values[i], part / parts) * weight(std::lerp(nm[i - 1], nm[i], part / parts));
    };
    for (int part = 0; part < parts; ++part) sum += (height(part) + height(part + 1)) / 2 * width / parts;
  }
  return sum;
}

double pigment_template(double nm, double peak) {
  const double x = peak / nm;
  const double a = 0.8795 + 0.0459 * std::exp(-std::pow(peak - 300, 2) / 11940);
  const double alpha_band =
      1 / (std::exp(69.7 * (a - x)) + std::exp(28 * (0.922 - x)) + std::exp(-14.9 * (1.104 - x)) + 0.674);
  const double beta_band = 0.26 * std::exp(-std::pow((nm - 189 - 0.315 * peak) / (0.195 * peak - 40.5), 2));
  return alpha_band + beta_band;
}

double photopic_efficacy(double nm) { return 683 * luminous_efficiency(cie_1924, nm); }
double scotopic_efficacy(double nm) { return 1700 * luminous_efficiency(cie_1951, nm); }

// Each primary mixes three Gaussian bands of energy. The weights solve for the XYZ values of sRGB's primaries under the
// CIE 1931 observer.
Primaries srgb_primaries() {
  constexpr std::array<std::array<double, 3>, 3> weights{
      {{0.66540, 0.01575, 0.01912}, {0.21398, 0.77771, 0.07191}, {0.00296, 0.04046, 1.00000}}};
  Primaries primaries;
  for (std::size_t channel = 0; channel < primaries.size(); ++channel)
    for (int nm = 380; nm <= 780; ++nm) {
      const auto [red, green, blue] = weights[channel];
      const double energy =
          red * bell_curve(nm, 620, 15) + green * bell_curve(nm, 535, 20) + blue * bell_curve(nm, 458, 12);
      primaries[channel].nm.push_back(nm);
      primaries[channel].values.push_back(energy * nm);
    }
  return primaries;
}

Spectrum white_of(const Primaries& primaries) {
  Spectrum white = primaries[0];
  for (std::size_t i = 0; i < white.values.size(); ++i)
    white.values[i] += primaries[1].values[i] + primaries[2].values[i];
  return white;
}

}  // namespace retinasc
