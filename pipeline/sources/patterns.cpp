// Sources that draw their frames. Each cell gets the exact mean of the pattern over its square.
#include <numbers>
#include <retinasc/pipeline/frame_sources.hpp>

#include "engine/symbolic/random.hpp"
#include "models/sources/light_paths.hpp"
#include "pipeline/sources/canvas.hpp"
#include "pipeline/sources/coverage.hpp"

namespace retinasc::models {
namespace {

// These bounds keep every product finite.
constexpr Range pattern_values = within(-1e12, 1e12);
constexpr Range pattern_levels = within(0, 1e12);
constexpr Range pattern_lengths = within(1e-6, 1e6);
constexpr Range pattern_speeds = within(0, 1e6);

/// A cell in a frame.
struct PatternPoint {
  int row;
  int column;
  double x;  ///< to the right of the mosaic's centre
  double y;  ///< above it
  std::size_t index;
  double time;
  double key;  ///< of the run's random stream
};

template <class Light>
void output_pattern(Model& m, const Canvas& canvas, const Unit& unit, Light light) {
  const auto draw = [=](double key, std::size_t index) {
    const Shape& shape = canvas.shape;
    const double time = canvas.time_of(index);
    std::vector<double> values;
    values.reserve(shape.cells());
    for (int row = 0; row < shape.height; ++row)
      for (int column = 0; column < shape.width; ++column)
        values.push_back(light(PatternPoint{row, column, column - (shape.width - 1) / 2.0,
                                            (shape.height - 1) / 2.0 - row, index, time, key}));
    return Frame{shape, std::move(values)};
  };
  const auto begin = [=](double key) { return std::bind_front(draw, key); };
  m.output_frames("out", unit, numbered_frames(canvas.shape, FrameTimes::at_rate(canvas.rate), begin));
}

struct Heading {
  double x;
  double y;

  static Expr declare(Model& m) {
    return m.parameter("direction", 0, "deg", pattern_values, "of motion: 0 is to the right, and 90 is up");
  }
  static Heading of(double degrees) {
    return {std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180)};
  }
  double along(const PatternPoint& point) const { return x * point.x + y * point.y; }
};

/// A figure on a background.
struct FigureLight {
  double background;
  double amplitude;
  Unit unit;

  /// Declares both as the last parameters of a stage, and sets them all.
  static FigureLight declare_and_set(Model& m, const Parameters& parameters) {
    const Unit unit = unit_of_levels(parameters, {"background", "amplitude"});
    const Expr ground = m.parameter("background", 0, unit, pattern_levels, "the light elsewhere");
    const Expr step = m.parameter("amplitude", 1000, unit, pattern_values, "what it adds; negative for a dark one");
    m.set(parameters);
    FigureLight light{m.value(ground), m.value(step), unit};
    if (light.at(1) < 0)
      throw InputError{
          find_named(parameters, "amplitude")->place,
          "light cannot be negative, but background + amplitude is " + readable(light.at(1)) + ' ' + unit.text()};
    return light;
  }
  double at(double coverage) const { return background + amplitude * coverage; }
};

/// Steady motion along a straight line.
struct Travel {
  Length speed;
  Expr direction;
  Length start;

  Travel(Model& m, const Parameters& parameters)
      : speed{m, parameters, "speed", 20, pattern_speeds, "in cells, deg or um per second", {1, "1/s"}},
        direction{Heading::declare(m)},
        start{m, parameters,     "start",
              0, pattern_values, "cells, deg or um past the mosaic's centre at time 0; may be negative"} {}

  /// How many cells past the centre it is, as a function of time.
  auto distance(const Canvas& canvas) const {
    return [first = start.in_cells(canvas.scale), pace = speed.in_cells(canvas.scale)](double time) {
      return first + pace * time;
    };
  }
};

/// The mean of a cosine over a cell, where its phase changes by `angle` across it.
double cell_mean_of_cosine(double angle) { return angle == 0 ? 1 : std::sin(angle / 2) / (angle / 2); }

}  // namespace

Model grating(const Parameters& parameters) {
  Model m{"grating", "A drifting sine grating."};
  const Canvas canvas = Canvas::declare(m, parameters);
  const Expr mean = m.parameter("mean", 1000, unit_of_levels(parameters, {"mean"}), pattern_levels, "the mean light");
  const Expr contrast = m.parameter("contrast", 1, "1", within(0, 1), "from the mean to a peak, over the mean");
  const Length wavelength{m, parameters, "wavelength", 16, pattern_lengths, "in cells, deg or um"};
  const Expr frequency = m.parameter("frequency", 1, "Hz", pattern_speeds, "cycles that pass a cell each second");
  const Expr direction = Heading::declare(m);
  const Expr phase = m.parameter("phase", 0, "rad", pattern_values, "of the sine at the mosaic's centre at time 0");
  m.set(parameters);

  const Heading heading = Heading::of(m.value(direction));
  const double k = 2 * std::numbers::pi / wavelength.in_cells(canvas.scale);
  const double omega = 2 * std::numbers::pi * m.value(frequency);
  const double depth = m.value(contrast) * cell_mean_of_cosine(k * heading.x) * cell_mean_of_cosine(k * heading.y);
  output_pattern(m, canvas, mean.unit(), [=, level = m.value(mean), first = m.value(phase)](const PatternPoint& point) {
    return level * (1 + depth * std::sin(omega * point.time - k * heading.along(point) + first));
  });
  return m;
}

Model bar(const Parameters& parameters) {
  Model m{"bar", "A long bar that moves at right angles to its length."};
  const Canvas canvas = Canvas::declare(m, parameters);
  const Length width{m, parameters, "width", 4, pattern_lengths, "in cells, deg or um"};
  const Travel travel{m, parameters};
  const FigureLight light = FigureLight::declare_and_set(m, parameters);

  const Heading heading = Heading::of(m.value(travel.direction));
  output_pattern(
      m, canvas, light.unit,
      [=, half = width.in_cells(canvas.scale) / 2, distance = travel.distance(canvas)](const PatternPoint& point) {
        const double middle = distance(point.time) - heading.along(point);
        const auto behind = [&](double edge) { return half_plane_coverage(edge, heading.x, heading.y); };
        return light.at(behind(middle + half) - behind(middle - half));
      });
  return m;
}

Model spot(const Parameters& parameters) {
  Model m{"spot", "A disc that moves along a line through the mosaic's centre."};
  const Canvas canvas = Canvas::declare(m, parameters);
  const Length radius{m, parameters, "radius", 4, pattern_lengths, "in cells, deg or um"};
  const Travel travel{m, parameters};
  const FigureLight light = FigureLight::declare_and_set(m, parameters);

  const Heading heading = Heading::of(m.value(travel.direction));
  output_pattern(
      m, canvas, light.unit,
      [=, size = radius.in_cells(canvas.scale), distance = travel.distance(canvas)](const PatternPoint& point) {
        const double centre = distance(point.time);
        return light.at(disc_coverage(size, centre * heading.x - point.x, centre * heading.y - point.y));
      });
  return m;
}

Model snow(const Parameters& parameters) {
  Model m{"snow", "Sparse random flakes of one cell each, which flicker or fall."};
  const Canvas canvas = Canvas::declare(m, parameters);
  const Expr density = m.parameter("density", 0.02, "1", within(0, 1), "the chance that a cell has a flake");
  const Length speed{m,         parameters,     "speed",
                     0,         pattern_speeds, "cells, deg or um fallen per second; at 0, each frame is new",
                     {1, "1/s"}};
  const FigureLight light = FigureLight::declare_and_set(m, parameters);

  output_pattern(
      m, canvas, light.unit,
      [light, chance = m.value(density), pace = speed.in_cells(canvas.scale)](const PatternPoint& point) {
        const auto flake = [&](double draw, double cell) {
          return random::uniform(point.key, draw, cell) < chance ? 1 : 0;
        };
        if (pace == 0)
          return light.at(flake(static_cast<double>(point.index), point.row * most_frame_cells + point.column));
        // One endless sheet of flakes slides down, so a cell sees parts of two of its rows.
        const double height = point.row - pace * point.time;
        const double upper = std::floor(height);
        return light.at(std::lerp(flake(upper, point.column), flake(upper + 1, point.column), height - upper));
      });
  return m;
}

}  // namespace retinasc::models
