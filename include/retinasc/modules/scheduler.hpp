#pragma once

#include <memory>
#include <retinasc/engine/options.hpp>
#include <systemc>

// The SystemC library calls it, so it must stay visible in a program that is built with -fvisibility=hidden.
// NOLINTNEXTLINE(readability-redundant-declaration)
extern "C" [[gnu::visibility("default")]] int sc_main(int /*argc*/, char** /*argv*/);

namespace retinasc {

/// Runs every Stage of the simulation. Make one to choose the options; with none, the defaults apply.
///
/// At the end of elaboration it finds which stages are wired to each other, and throws InputError if their units
/// disagree or they form an algebraic loop. An input that another module drives is held between its changes.
class Scheduler : public sc_core::sc_module {
 public:
  explicit Scheduler(const sc_core::sc_module_name& name, const Options& options = {});
  /// Clocked by the rising edges of a clock of your own, whose period replaces `options.step`.
  Scheduler(const sc_core::sc_module_name& name, sc_core::sc_clock& clock, const Options& options = {});
  /// For the library's own use, where no other module needs the clock. The scheduler then wakes itself at each edge,
  /// which takes a fraction of the time of an sc_clock.
  struct WithoutClock {};
  Scheduler(const sc_core::sc_module_name& name, const Options& options, WithoutClock tag);
  ~Scheduler() override;

  /// The clock that drives the stages, for other modules to share. Throws InputError in event timing.
  sc_core::sc_clock& clock();

  /// Notified once, at time 0, when the signals have left the search for a steady state and show the run's first
  /// values.
  const sc_core::sc_event& started_event() const { return started_; }

  const char* kind() const override { return "retinasc::Scheduler"; }

 private:
  using SC_CURRENT_USER_MODULE = Scheduler;  // SC_HAS_PROCESS, which SystemC 3 deprecates
  void end_of_elaboration() override;
  void wake();

  class Run;
  Options options_;
  std::unique_ptr<sc_core::sc_clock> own_clock_;
  sc_core::sc_clock* clock_ = nullptr;
  sc_core::sc_event started_;
  std::unique_ptr<Run> run_;
};

/// Like sc_start, but up to a time in seconds and including all that happens then, a Probe's sample too. A failure in
/// any module arrives as an InputError or a RunError, where sc_start would turn it into an sc_report.
void run_until(double seconds);

}  // namespace retinasc
