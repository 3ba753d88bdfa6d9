#pragma once

#include <functional>
#include <retinasc/engine/model.hpp>

#include "engine/model/spatial_operation.hpp"

// Lengths on a mosaic, which a user gives in cells, in degrees of visual angle or in um on the retina.
namespace retinasc::models {

/// In um/deg: the mean at the fovea of eight schematic eyes of macaques (Lapuerta and Schein 1995, Vision Res 35:2245).
inline constexpr double macaque_magnification = 211;

inline constexpr Range cell_distances = within(0, 1e9);

/// A parameter that is a length, or a power of one in some time, as a speed is.
class Length {
 public:
  struct Form {
    int power = 1;  ///< -1 for a density
    Unit times;     ///< `1/s` for a speed
  };

  /// Declares the parameter, and reads it. A bare number counts cells, as `fallback` and `range` do.
  Length(Model& m, const Parameters& parameters, const std::string& name, double fallback, const Range& range,
         const std::string& meaning, const Form& form = {1, {}});
  /// Reads a setting. Throws InputError, as the other does.
  Length(const Parameter& given, const Range& range, const Form& form = {1, {}});

  /// Zero is the same on any scale.
  bool needs_scale() const { return measure_ != Measure::cells && value_ != 0; }
  /// `sigma is 1 deg`
  std::string text() const { return given_.name + " is " + given_.text; }

  // In cells. They throw InputError if that is out of range.
  double along_x(const MosaicScale& scale) const { return in_cells(scale.x, scale.magnification); }
  double along_y(const MosaicScale& scale) const { return in_cells(scale.y, scale.magnification); }
  /// For a source of frames, whose cells are square. Also throws if it needs a scale and there is none.
  double in_cells(const std::optional<MosaicScale>& scale) const;

 private:
  enum class Measure { cells, degrees, um };

  static Measure measure_given(const Parameter& given, const Form& form);
  static Unit unit_of(Measure measure, const Form& form);
  double in_cells(double pitch, double magnification) const;

  Parameter given_;
  Range range_;
  int power_;
  Measure measure_;
  double value_ = 0;
};

using SharedOperation = std::shared_ptr<const SpatialOperation>;

/// The operation that `make` returns: at once if none of `lengths` needs a scale, and otherwise once the wiring has
/// given it one. If `scalar_fault` is not empty, it is why the latter cannot take a scalar.
SharedOperation with_lengths(const std::vector<Length>& lengths,
                             std::function<SharedOperation(const MosaicScale&)> make, std::string scalar_fault = {});

/// Declares the settings `field`, `pitch` and `magnification`, by which a stage states the scale of its frames, and
/// reads them.
std::optional<StatedScale> declare_scale(Model& m, const Parameters& parameters);

}  // namespace retinasc::models
