// The standard allows one simulation in a process. This file alone goes outside it, to allow any number.
#include "modules/scheduler/systemc_kernel.hpp"

#include <sysc/kernel/sc_cor.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <retinasc/engine/error.hpp>
#include <retinasc/modules/scheduler.hpp>
#include <utility>

#include "support/text/text.hpp"

namespace retinasc {
namespace {

std::recursive_mutex kernel_mutex;
thread_local std::exception_ptr kept_exception;

/// SystemC's own handler prints to stdout, where a run's CSV may be going.
void report_to_stderr(const sc_core::sc_report& report, const sc_core::sc_actions& actions) {
  if ((actions & sc_core::SC_DISPLAY) != 0 && report.get_severity() != sc_core::SC_INFO)
    std::cerr << (report.get_severity() == sc_core::SC_WARNING ? std::string{"warning: "} + report.get_msg()
                                                               : sc_core::sc_report_compose_message(report))
              << '\n';
  sc_core::sc_report_handler::default_handler(report, actions & ~sc_core::sc_actions{sc_core::SC_DISPLAY});
}

/// The standard has no way to cancel a process's timeout but to kill the process, which may run it.
struct ProcessTimeout : sc_core::sc_process_b {
  static sc_core::sc_event* of(const sc_core::sc_process_b& process) {
    return process.*&ProcessTimeout::m_timeout_event_p;
  }
};

/// SystemC 2.3.4 does not free the timed notifications that are queued when a simulation is deleted.
void free_notifications() {
  // A module's events were cancelled with it. Its processes live on, at the top level.
  for (const sc_core::sc_object* object : sc_core::sc_get_top_level_objects())
    if (const auto* process = dynamic_cast<const sc_core::sc_process_b*>(object))
      if (sc_core::sc_event* timeout = ProcessTimeout::of(*process)) timeout->cancel();
  sc_core::sc_pending_activity_at_future_time();  // The kernel frees what is cancelled as it looks for what is not.
}

/// Gives the kernel's private pointer to its coroutines. An explicit instantiation may name a private member.
sc_core::sc_cor_pkg*& coroutines_of(sc_core::sc_simcontext& context);
template <sc_core::sc_cor_pkg* sc_core::sc_simcontext::*member>
struct CoroutinesAccess {
  friend sc_core::sc_cor_pkg*& coroutines_of(sc_core::sc_simcontext& context) { return context.*member; }
};
template struct CoroutinesAccess<&sc_core::sc_simcontext::m_cor_pkg>;

/// The same for its list of channels.
std::vector<sc_core::sc_prim_channel*>& channels_of(sc_core::sc_prim_channel_registry& registry);
template <std::vector<sc_core::sc_prim_channel*> sc_core::sc_prim_channel_registry::*member>
struct ChannelsAccess {
  friend std::vector<sc_core::sc_prim_channel*>& channels_of(sc_core::sc_prim_channel_registry& registry) {
    return registry.*member;
  }
};
template struct ChannelsAccess<&sc_core::sc_prim_channel_registry::m_prim_channel_vec>;

/// SystemC 3.0.1 deletes its package of coroutines before the suspended threads, whose destructors still use it.
void delete_context(sc_core::sc_simcontext* context) {
  const std::unique_ptr<sc_core::sc_cor_pkg> coroutines{std::exchange(coroutines_of(*context), nullptr)};
  delete context;
}

}  // namespace

KernelTime::KernelTime() : units_per_tick_{sc_core::sc_time{1, sc_core::SC_NS}.value()} {
  if (units_per_tick_ == 0) throw InputError{"retinasc needs a SystemC time resolution of 1 ns or finer"};
}

sc_core::sc_time KernelTime::span(Ticks ticks) const {
  sc_dt::uint64 units = 0;
  if (__builtin_mul_overflow(static_cast<sc_dt::uint64>(ticks), units_per_tick_, &units)) return sc_core::sc_max_time();
  return sc_core::sc_time::from_value(units);
}

// What was made last is mostly destroyed first. The kernel fills each gap with the last of its list.
void prepare_removal(sc_core::sc_prim_channel& channel) {
  std::vector<sc_core::sc_prim_channel*>& channels = channels_of(*channel.simcontext()->get_prim_channel_registry());
  if (channels.empty() || channels.front() == &channel) return;
  if (const auto found = std::find(channels.rbegin(), channels.rend(), &channel); found != channels.rend())
    std::swap(*found, channels.front());
}

void keep_current_exception() { kept_exception = std::current_exception(); }

void run_until(double seconds) {
  // sc_start leaves out what happens at its end, and a probe samples one unit of the resolution late.
  const sc_core::sc_time last = KernelTime{}.span(to_ticks(std::max(0.0, seconds)));
  if (std::isnan(seconds) || last == sc_core::sc_max_time())
    throw InputError{"SystemC cannot count to that time at this resolution; call sc_set_time_resolution(1, SC_NS)"};
  const sc_core::sc_time end = last + sc_core::sc_time::from_value(2);
  if (end <= sc_core::sc_time_stamp()) return;
  kept_exception = nullptr;
  try {
    sc_core::sc_start(end - sc_core::sc_time_stamp());
  } catch (const sc_core::sc_report& report) {
    if (kept_exception) std::rethrow_exception(std::exchange(kept_exception, nullptr));
    const char* process = report.get_process_name();
    throw RunError{std::string{process != nullptr ? process : "SystemC"} + " failed at t = " +
                   readable(report.get_time().to_seconds()) + " s: " + report.get_msg_type() + ": " + report.get_msg()};
  }
}

FreshKernel::FreshKernel()
    : lock_{kernel_mutex},
      outer_current_{sc_core::sc_curr_simcontext},
      outer_default_{sc_core::sc_default_global_context},
      outer_handler_{sc_core::sc_report_handler::get_handler()} {
  sc_core::sc_report_handler::set_handler(report_to_stderr);
  sc_core::sc_curr_simcontext = sc_core::sc_default_global_context = new sc_core::sc_simcontext;
  sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
}

FreshKernel::~FreshKernel() {
  free_notifications();
  delete_context(sc_core::sc_curr_simcontext);
  sc_core::sc_curr_simcontext = outer_current_;
  sc_core::sc_default_global_context = outer_default_;
  sc_core::sc_report_handler::set_handler(outer_handler_);
}

}  // namespace retinasc
