#pragma once

#include "engine/numerics/step_control.hpp"
#include "engine/simulation/coupled_group.hpp"
#include "engine/simulation/method_choice.hpp"

namespace retinasc {

/// Carries the parts that are coupled by smooth signals through time, a stretch after another.
///
/// Through a stretch, each such signal follows a polynomial: its course. A mosaic gives the courses of its followed
/// outputs, and a spatial stage, being linear, turns those into its own term by term. The groups of mosaics go from
/// upstream to downstream. A loop takes either a field step or, by relaxation, a step of collocation at Lobatto's
/// points.
///
/// A stretch is tried again, shorter, if a course or a step is less exact than the tolerance allows, or if a loop does
/// not settle. So a fast loop costs time, but cannot make the result diverge.
class StretchSolver {
 public:
  StretchSolver(const Network& network, const Options& options) : network_{network}, options_{options} {}

  /// A link comes after that upstream of it, and stays where it is.
  CourseLink& add_link(std::size_t stage, SpatialFilter& filter, const CourseLink::Source& source) {
    return links_.emplace_back(stage, filter, source, options_.threads);
  }
  /// Comes once, after all the links and their readers.
  void plan();

  /// From one instant, which all its parts have reached, to the next at which anything from elsewhere changes. Throws
  /// RunError.
  void advance(Ticks from, Ticks to);

  /// Tells that an input of a part has jumped, so that the next stretch may need to be short.
  void disturb();

  /// If it has had to give up the tolerance.
  std::optional<std::string> final_warning() const;

 private:
  using Verdict = StretchVerdict;

  // How many stretches may fail at jumps and corners: in a burst, and for each `step` that goes by.
  static constexpr double most_for_jumps = 1000;
  static constexpr double jumps_per_step = 10;

  bool takes_field_step(const CoupledGroup& group) const {
    return choice_.takes_field_steps() && group.has_field_step();
  }
  bool takes_field_steps() const { return has_field_steps_ && choice_.takes_field_steps(); }
  Ticks rough_stretch() const { return std::max<Ticks>(to_ticks(options_.step) / 4, 2); }
  bool must_pass(const Verdict& verdict, Ticks length) const;
  void count_jumps(const Verdict& verdict, Ticks kept);
  Ticks next_end(Ticks now, Ticks stop);
  void choose_method(const Verdict& verdict, Ticks length, bool is_kept);
  Ticks next_stop(Ticks now, Ticks to);
  Verdict try_stretch(Ticks begin, Ticks end);
  void keep_stretch(Ticks end);
  void learn_from(const Verdict& verdict, Ticks begin, Ticks end);
  [[noreturn]] void fail(const Verdict& verdict, Ticks time);

  const Network& network_;
  Options options_;
  std::deque<CourseLink> links_;
  std::vector<CoupledGroup> groups_;             ///< each after those that it reads
  std::vector<CourseLink::Reader> readers_;      ///< one for each part that reads a course
  std::vector<const Waveform*> waveforms_;       ///< that drive the mosaics with followed outputs
  std::vector<const Waveform*> near_waveforms_;  ///< that put corners in a course
  std::vector<Ticks> tick_periods_;              ///< of the tickers that read a course, or put corners in one
  Ticks longest_ = never;

  bool has_field_steps_ = false;
  MethodChoice choice_;
  StepControl control_{1e-4};
  double ceiling_ = HUGE_VAL;            ///< in s; a loop did not settle in a stretch that was somewhat longer
  double after_disturbance_ = HUGE_VAL;  ///< what the first stretch after the last one suggested
  bool is_disturbed_ = false;
  Ticks last_edge_ = -never;
  double spare_for_jumps_ = most_for_jumps;
  const CourseLink* too_rough_ = nullptr;  ///< the one that ran out of them
  Ticks broken_until_ = 0;
  int breaks_ = 0;  ///< before that time
};

}  // namespace retinasc
