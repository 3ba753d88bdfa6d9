#pragma once

#include <algorithm>
#include <utility>

namespace retinasc {

/// Chooses between field steps and relaxation for the loops. The first are far cheaper, but must be short where the
/// cells are stiff or tick often. So while they are short, each method gets a turn now and then, and the one that goes
/// further for its work stays. Work is counted and not timed, so a run always chooses alike.
class MethodChoice {
 public:
  bool takes_field_steps() const { return takes_field_steps_; }

  /// A try has gone on by `seconds`, which is 0 if it was not kept. Returns whether the method changes.
  bool count(double seconds, double work) {
    seconds_ += seconds;
    if ((work_ += work) < (rival_pace_ >= 0 ? trial_work : patience_)) return false;
    const double pace = std::exchange(seconds_, 0) / std::exchange(work_, 0);
    if (rival_pace_ < 0) {
      if (takes_field_steps_ && pace >= long_enough) return false;
      rival_pace_ = pace;
    } else if (pace > std::exchange(rival_pace_, -1)) {
      patience_ = least_patience;
      return false;
    } else {
      patience_ = std::min(3 * patience_, 200 * trial_work);
    }
    takes_field_steps_ = !takes_field_steps_;
    return true;
  }

  /// For when field steps cannot go on at all.
  void give_up_field_steps() {
    takes_field_steps_ = false;
    seconds_ = work_ = 0;
    rival_pace_ = -1;
  }

 private:
  static constexpr double long_enough = 6e-4;  ///< Field steps of so many seconds have no rival.
  static constexpr double trial_work = 60;
  static constexpr double least_patience = 150;

  bool takes_field_steps_ = true;
  double seconds_ = 0;
  double work_ = 0;
  double patience_ = least_patience;  ///< how much work goes by between trials
  double rival_pace_ = -1;            ///< that of the other method, while this one is on trial
};

}  // namespace retinasc
