#pragma once

#include <retinasc/studies/sweep.hpp>

namespace retinasc {

/// How many trials a user may ask for.
inline constexpr Range trials_range = within(1, 1e15);

/// The points of a sweep, checked against its pipeline.
struct SweepGrid {
  struct Axis : SweepAxis {
    std::vector<double> numbers;           ///< the values in `unit`; empty unless all are numbers of one dimension
    std::string unit;                      ///< empty where it is not known
    std::vector<std::size_t> good_places;  ///< of the values that were tried, and that the pipeline took

    Parameter setting(std::size_t index) const;
  };

  /// Throws InputError.
  SweepGrid(Pipeline base, const std::vector<SweepAxis>& varied, std::size_t trials_at_each,
            const SpikeWindow& spike_window = {});

  /// For each axis, the place of its value at a point.
  std::vector<std::size_t> places(std::size_t point) const;
  /// `cell.kappa=30, trial 2`.
  std::string name_of_run(std::size_t index) const;
  std::size_t runs() const { return points * trials; }
  /// The size of each axis, and then the number of trials.
  std::vector<std::size_t> shape() const;

  Pipeline pipeline;
  std::vector<Axis> axes;
  std::size_t trials;
  SpikeWindow window;
  std::size_t points = 1;
  std::vector<std::filesystem::path> files;  ///< all that the runs read
  bool sample_varies = false;

 private:
  void add_axis(const SweepAxis& varied);
  Pipeline try_values(Axis& axis);

  double longest_duration_;  ///< of the pipelines that were tried
};

/// At most `most` of the numbers below `count`, evenly spread and with both ends.
std::vector<std::size_t> evenly_chosen(std::size_t count, std::size_t most);

}  // namespace retinasc
