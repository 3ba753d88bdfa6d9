#pragma once

#include <functional>
#include <retinasc/studies/sweep.hpp>

namespace retinasc {

/// What there is to do. Only `run` is called in the workers.
struct SweepWork {
  std::size_t runs = 0;
  std::function<bool(std::size_t)> is_done;
  std::function<SweepRun(std::size_t)> run;
  std::function<void(const SweepRun&)> receive;
};

/// Shares the runs among forked processes, since SystemC allows one simulation at a time in each. They do not outlive
/// this call or this process. A run whose worker dies is given to a new one, and has failed if that dies too.
void run_in_workers(const SweepWork& work, const SweepOptions& options);

}  // namespace retinasc
