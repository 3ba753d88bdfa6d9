#pragma once

#include <exception>
#include <mutex>
#include <systemc>

#include "engine/model/ticks.hpp"

namespace retinasc {

/// The delta cycles that a clock edge takes to show on the stages' signals, and so does another module's answer.
inline constexpr int deltas_to_show = 2;

/// Converts between the solver's nanoseconds and the time resolution of the present simulation.
class KernelTime {
 public:
  /// Throws InputError if the resolution is coarser than 1 ns.
  KernelTime();

  Ticks now() const {
    const sc_dt::uint64 units = sc_core::sc_time_stamp().value();
    return static_cast<Ticks>(units_per_tick_ == 1 ? units : units / units_per_tick_);
  }
  /// Saturates at the longest time that the kernel can hold.
  sc_core::sc_time span(Ticks ticks) const;

 private:
  sc_dt::uint64 units_per_tick_;
};

/// For the destructor of a signal. SystemC searches all its channels for each that it removes, from the first on, which
/// for thousands of cells takes longer than their run. This puts `channel` first.
void prepare_removal(sc_core::sc_prim_channel& channel);

/// Remembers the exception being handled, for run_until.
void keep_current_exception();

/// For the body of a process: an exception that leaves a process loses its type, so run_until needs a copy.
template <class Body>
void keeping_exception(Body body) {
  try {
    body();
  } catch (...) {
    keep_current_exception();
    throw;
  }
}

/// A SystemC simulation of its own, at a resolution of 1 ns, for as long as this object lives. Its modules must be
/// destroyed first. Simulations in other threads wait their turn.
class FreshKernel {
 public:
  FreshKernel();
  FreshKernel(const FreshKernel&) = delete;
  FreshKernel& operator=(const FreshKernel&) = delete;
  ~FreshKernel();

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  sc_core::sc_simcontext* outer_current_;
  sc_core::sc_simcontext* outer_default_;
  sc_core::sc_report_handler_proc outer_handler_;
};

}  // namespace retinasc
