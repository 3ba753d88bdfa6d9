#pragma once

#include <functional>
#include <retinasc/studies/sweep.hpp>

namespace retinasc {

/// What there is to do. Only `needs_traces` is called in the workers.
struct SweepWork {
  const Sweep& sweep;
  SweepLanes* lanes = nullptr;  ///< its own, if it has any
  std::function<bool(std::size_t)> is_done;
  std::function<bool(std::size_t)> needs_traces;
  std::function<void(const SweepRun&)> receive;
};

/// Shares the runs among forked processes, since SystemC allows one simulation at a time in each. They do not outlive
/// this call or this process. The runs of a worker that dies go to a new one, singly. A run has failed if it kills two
/// workers alone.
void run_in_workers(const SweepWork& work, const SweepOptions& options);

}  // namespace retinasc
