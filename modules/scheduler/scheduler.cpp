#include <iostream>
#include <retinasc/modules/scheduler.hpp>

#include "modules/scheduler/event_notifier.hpp"
#include "modules/scheduler/hierarchy.hpp"
#include "modules/scheduler/light_watch.hpp"
#include "modules/scheduler/publisher.hpp"
#include "modules/scheduler/spike_publisher.hpp"
#include "modules/scheduler/start_up.hpp"
#include "modules/scheduler/systemc_kernel.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

Options checked(Options options) {
  options.step = Parameter{"step", options.step}.number("s", step_range);
  options.sample = options.sample == 0 ? options.step : Parameter{"sample", options.sample}.number("s", time_span);
  if (options.tolerance != 0) Parameter{"tolerance", options.tolerance}.number({}, tolerance_range);
  if (options.threads != 0) Parameter{"threads", static_cast<double>(options.threads)}.number({}, threads_range);
  return options;
}

}  // namespace

/// The scheduler's work once the wiring is known.
class Scheduler::Run {
 public:
  Run(const Options& options, const sc_core::sc_clock* clock, const std::vector<sc_core::sc_module*>& modules)
      : clock_{clock},
        own_period_{options.timing == Timing::clocked && clock == nullptr ? to_ticks(options.step) : 0},
        wiring_{modules},
        light_watch_{wiring_.network, options},
        simulation_{wiring_.network, options, light_watch_.with_own_outputs(wiring_.outlet_ports())},
        start_up_{std::in_place, simulation_, wiring_},
        publisher_{simulation_, wiring_, options},
        spike_publisher_{simulation_, wiring_},
        notifier_{simulation_, wiring_} {
    for (const PortId input : simulation_.outside_inputs()) inputs.push_back(wiring_.signal_into(input));
    input_values_.resize(inputs.size());
    light_watch_.attach(simulation_);
    for (const std::string& warning : simulation_.warnings()) SC_REPORT_WARNING("retinasc", warning.c_str());
  }

  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// SystemC tells of a run's end only after sc_stop, so this is the first that is sure to know of it.
  ~Run() {
    if (std::uncaught_exceptions() > 0) return;
    try {
      for (const std::string& warning : simulation_.final_warnings()) SC_REPORT_WARNING("retinasc", warning.c_str());
      if (const auto warning = light_watch_.warning()) SC_REPORT_WARNING("retinasc", warning->c_str());
    } catch (const std::exception& turned_into_error) {
      std::cerr << turned_into_error.what() << '\n';
    }
  }

  void wake(sc_core::sc_event& started) {
    if (start_up_) {
      if (!start_up_->try_to_start(read_inputs())) return sc_core::next_trigger(sc_core::SC_ZERO_TIME);
      start_up_.reset();
      started.notify(sc_core::SC_ZERO_TIME);
    }
    const Ticks now = time_.now();
    if (clock_ != nullptr ? clock_->posedge() : own_period_ != 0 && now == last_edge_ + own_period_) last_edge_ = now;
    light_watch_.look_before(now, input_values_);
    if (!inputs.empty()) take_inputs(now);
    // Mosaics keep up with their frames, so that the kernel's time tells how far a run has come.
    if (now >= simulation_.next_exchange()) simulation_.advance(now);
    publisher_.publish(now, now == last_edge_);
    spike_publisher_.publish(now);
    // A change of an input can bring an event forward.
    if (now >= alarm_time_ || notifier_.has_events()) set_alarm(now, notifier_.notify(now));
  }

  const EventNotifier& notifier() const { return notifier_; }

  std::vector<BoundSignal> inputs;  ///< driven by other modules
  sc_core::sc_event alarm;

 private:
  const std::vector<Frame>& read_inputs() {
    for (std::size_t i = 0; i < inputs.size(); ++i) input_values_[i] = inputs[i].read();
    return input_values_;
  }

  void take_inputs(Ticks now) {
    deltas_ = now == simulation_.now() ? deltas_ + 1 : 0;
    for (std::size_t i = 0; deltas_ > most_delta_cycles && i < inputs.size(); ++i)
      if (!(inputs[i].read() == input_values_[i]))
        throw RunError{"the signal into " + wiring_.network.input_name(simulation_.outside_inputs()[i]) +
                       " does not settle at t = " + readable(to_seconds(now)) +
                       " s: it is in a loop with no delay through another module"};
    simulation_.advance(now);
    simulation_.set_inputs(read_inputs());
  }

  void set_alarm(Ticks now, Ticks next_event) {
    alarm_time_ = std::min({next_event, publisher_.next_due(now), spike_publisher_.next_due(now)});
    if (clock_ == nullptr)
      alarm_time_ = std::min(alarm_time_, own_period_ != 0 ? last_edge_ + own_period_ : simulation_.next_exchange());
    const sc_core::sc_time when = time_.span(alarm_time_);
    if (alarm_time_ != never && when != sc_core::sc_max_time()) alarm.notify(when - sc_core::sc_time_stamp());
  }

  const sc_core::sc_clock* clock_;
  Ticks own_period_;  ///< of the edges in clocked timing with no clock; otherwise 0
  KernelTime time_;
  Wiring wiring_;
  LightWatch light_watch_;
  BatchedSimulation simulation_;
  std::optional<StartUp> start_up_;
  Publisher publisher_;
  SpikePublisher spike_publisher_;
  EventNotifier notifier_;
  std::vector<Frame> input_values_;
  int deltas_ = 0;
  Ticks last_edge_ = 0;
  Ticks alarm_time_ = 0;
};

Scheduler::Scheduler(const sc_core::sc_module_name& name, const Options& options, WithoutClock /*tag*/)
    : sc_module{name}, options_{checked(options)} {}

Scheduler::Scheduler(const sc_core::sc_module_name& name, const Options& options)
    : Scheduler{name, options, WithoutClock{}} {
  if (options_.timing != Timing::clocked) return;
  // An sc_clock rounds each half period by itself, so the high time must be a whole number of units.
  const sc_core::sc_time period = KernelTime{}.span(to_ticks(options_.step));
  const double duty = std::floor(period.to_double() / 2) / period.to_double();
  own_clock_ = std::make_unique<sc_core::sc_clock>("clock", period, duty);
  clock_ = own_clock_.get();
}

Scheduler::Scheduler(const sc_core::sc_module_name& name, sc_core::sc_clock& clock, const Options& options)
    : sc_module{name}, options_{options}, clock_{&clock} {
  options_.timing = Timing::clocked;
  options_.step = clock.period().to_seconds();
  options_ = checked(options_);
}

Scheduler::~Scheduler() = default;

sc_core::sc_clock& Scheduler::clock() {
  if (clock_ == nullptr) throw InputError{"event timing has no clock"};
  return *clock_;
}

void Scheduler::end_of_elaboration() {
  const std::vector<sc_core::sc_module*> modules = objects_of_type<sc_core::sc_module>();
  if (std::ranges::count_if(modules, [](sc_module* module) { return object_as<Scheduler>(*module) != nullptr; }) > 1)
    throw InputError{"a simulation can have only one retinasc::Scheduler"};
  run_ = std::make_unique<Run>(options_, clock_, modules);
  SC_METHOD(wake);
  sensitive << run_->alarm;
  run_->notifier().make_sensitive(sensitive);
  if (clock_ != nullptr) sensitive << clock_->posedge_event();
  for (const BoundSignal& input : run_->inputs) sensitive << input.identity()->default_event();
}

void Scheduler::wake() {
  keeping_exception([this] { run_->wake(started_); });
}

}  // namespace retinasc
