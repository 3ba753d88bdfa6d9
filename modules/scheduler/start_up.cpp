#include "modules/scheduler/start_up.hpp"

namespace retinasc {

bool StartUp::try_to_start(std::vector<Frame> inputs) {
  if (inputs.empty()) {
    problem_ = simulation_.find_steady_state({});
    return start();
  }
  if (relaxation_ && sc_core::sc_pending_activity_at_current_time() && ++deltas_ < most_delta_cycles) return false;
  deltas_ = 0;
  // A module may answer the first, blank signals with NaN, which must not stick.
  for (Frame& input : inputs)
    if (!std::isfinite(input.mean())) input = {input.shape(), std::vector<double>(input.shape().cells(), 1)};
  if (relaxation_ && !relaxation_->improve(inputs)) {
    if (phase_ == Phase::light || !simulation_.needs_darkness() || (phase_ == Phase::darkness && problem_))
      return start();
    phase_ = phase_ == Phase::first_guess ? Phase::darkness : Phase::light;
    relaxation_.reset();
  }
  if (!relaxation_) relaxation_.emplace(inputs, static_cast<int>(inputs.size()) + 1, 1e-14);
  const std::vector<Frame>& guess = relaxation_->guess();
  problem_ = phase_ == Phase::first_guess ? simulation_.find_steady_state(guess)
                                          : simulation_.find_steady_state(phase_ == Phase::darkness, guess);
  for (const Wiring::Outlet& outlet : wiring_.outlets)
    if (const Frame value = simulation_.steady_value(outlet.port); std::isfinite(value.mean()))
      outlet.signal.write(value);
  return false;
}

bool StartUp::start() {
  if (problem_) std::rethrow_exception(problem_);
  if (relaxation_ && relaxation_->mismatch() > 1e-3)
    SC_REPORT_WARNING("retinasc", "the loop through a foreign module has no steady state, so the run starts unsettled");
  if (const auto warning = simulation_.start_warning()) SC_REPORT_WARNING("retinasc", warning->c_str());
  simulation_.start();
  return true;
}

}  // namespace retinasc
