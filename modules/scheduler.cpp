#include <retinasc/modules/scheduler.hpp>

#include "engine/clocked_source.hpp"
#include "engine/relaxation.hpp"
#include "engine/solver.hpp"
#include "engine/starting_point.hpp"
#include "engine/text.hpp"
#include "modules/hierarchy.hpp"
#include "modules/kernel.hpp"
#include "modules/timetable.hpp"
#include "modules/wiring.hpp"

namespace retinasc {
namespace {

constexpr int most_delta_cycles = 1000;

Options checked(Options options) {
  options.step = Parameter{"step", options.step}.number("s", step_range);
  options.sample = options.sample == 0 ? options.step : Parameter{"sample", options.sample}.number("s", time_span);
  Parameter{"tolerance", options.tolerance}.number({}, tolerance_range);
  return options;
}

}  // namespace

/// The scheduler's work once the wiring is known.
class Scheduler::Run {
 public:
  Run(const Options& options, const sc_core::sc_clock* clock)
      : options_{options},
        step_{to_ticks(options.step)},
        clock_{clock},
        start_{wiring_.network, options},
        solver_{wiring_.network, options} {
    for (const System::Input& input : solver_.system().inputs) inputs.push_back(&wiring_.signal_into(input.port));
    input_values_.resize(inputs.size());
    for (const Wiring::Outlet& outlet : wiring_.outlets) enlist(outlet);
    for (Publication& publication : publications_) publication.reading = solver_.reading(publication.ports);
  }

  void wake() {
    if (!started_ && !try_to_start()) {
      sc_core::next_trigger(sc_core::SC_ZERO_TIME);
      return;
    }
    const Ticks now = time_.now();
    if (clock_ != nullptr && clock_->posedge()) last_edge_ = now;
    if (!inputs.empty()) take_inputs(now);
    for (Publication& publication : publications_)
      if (is_due(publication, now)) publish(publication, now);
    if (now == last_edge_)
      for (const auto& [source, signal] : clocked_sources_) signal->write(source->from(now).value);
    if (now >= alarm_time_) set_alarm(now);
  }

  std::vector<const sc_core::sc_signal_in_if<double>*> inputs;  ///< driven by other modules
  sc_core::sc_event alarm;

 private:
  /// Signals that get new values together.
  struct Publication {
    Timetable timetable;
    std::vector<PortId> ports;
    std::vector<sc_core::sc_signal_inout_if<double>*> signals;
    Solver::Reading reading;
    Ticks next_sample = 0;
  };

  void enlist(const Wiring::Outlet& outlet) {
    Timetable timetable{outlet.visible || outlet.foreign_reader, outlet.probe_periods};
    const ModelData& model = wiring_.network.stages[outlet.port.stage].data();
    if (clock_ != nullptr && outlet.foreign_reader && model.is_waveform() && !model.hold_period) {
      clocked_sources_.emplace_back(clocked_source(wiring_.network.stages[outlet.port.stage], outlet.port.port, step_),
                                    outlet.signal);
      return;
    }
    const Ticks own = model.period().value_or(to_ticks(model.hold_period.value_or(0)));
    if (own % step_ != 0) timetable.own_period = own;
    if (clock_ == nullptr && outlet.foreign_reader) timetable.sample_periods.push_back(step_);
    if (clock_ == nullptr && outlet.visible) timetable.sample_periods.push_back(to_ticks(options_.sample));

    auto same = std::find_if(publications_.begin(), publications_.end(),
                             [&](const Publication& other) { return other.timetable == timetable; });
    if (same == publications_.end()) same = publications_.insert(same, {timetable});
    same->ports.push_back(outlet.port);
    same->signals.push_back(outlet.signal);
  }

  const std::vector<double>& read_inputs() {
    for (std::size_t i = 0; i < inputs.size(); ++i) input_values_[i] = inputs[i]->read();
    return input_values_;
  }

  /// The steady state may depend on what other modules make of it. So it is shown to them, for as many delta cycles
  /// of time 0 as it takes to agree with their answer.
  bool try_to_start() {
    if (inputs.empty()) return start(start_.find({}));
    if (relaxation_ && sc_core::sc_pending_activity_at_current_time() && ++deltas_ < most_delta_cycles) return false;
    deltas_ = 0;
    read_inputs();
    // A module may answer the first, blank signals with NaN, which must not stick.
    for (double& value : input_values_) value = std::isfinite(value) ? value : 1;
    if (relaxation_ && !relaxation_->improve(input_values_)) {
      if (phase_ == Phase::light || !start_.needs_darkness()) return start(problem_);
      if (phase_ == Phase::darkness && problem_) return start(problem_);
      phase_ = phase_ == Phase::first_guess ? Phase::darkness : Phase::light;
      relaxation_.reset();
    }
    if (!relaxation_) relaxation_.emplace(input_values_, static_cast<int>(inputs.size()) + 1);
    const std::vector<double>& guess = relaxation_->guess();
    if (phase_ == Phase::first_guess) problem_ = start_.find(guess);
    if (phase_ == Phase::darkness) problem_ = start_.find_darkness(guess);
    if (phase_ == Phase::light) problem_ = start_.find_start(guess);
    for (const Wiring::Outlet& outlet : wiring_.outlets)
      if (const double value = start_.output(outlet.port); std::isfinite(value)) outlet.signal->write(value);
    return false;
  }

  bool start(const std::exception_ptr& problem) {
    if (problem) std::rethrow_exception(problem);
    if (relaxation_ && relaxation_->mismatch() > 1e-3)
      SC_REPORT_WARNING("retinasc",
                        "the loop through a foreign module has no steady state, so the run starts unsettled");
    solver_.start(start_, relaxation_ ? relaxation_->guess() : input_values_);
    return started_ = true;
  }

  void take_inputs(Ticks now) {
    deltas_ = now == solver_.now() ? deltas_ + 1 : 0;
    if (deltas_ > most_delta_cycles) refuse_unsettled_input(now);
    solver_.advance(now);
    solver_.set_inputs(read_inputs());
  }

  void refuse_unsettled_input(Ticks now) const {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      if (inputs[i]->event())
        throw RunError{"the signal into " + wiring_.network.input_name(solver_.system().inputs[i].port) +
                       " does not settle at t = " + readable(to_seconds(now)) +
                       " s: it is in a loop with no delay through another module"};
  }

  bool is_due(Publication& publication, Ticks now) const {
    const Timetable& timetable = publication.timetable;
    if (publication.next_sample < now) publication.next_sample = timetable.next_sample(now - 1);
    if (clock_ == nullptr) return timetable.watched || publication.next_sample == now;
    // A value that no probe will sample before the next edge replaces it need not be computed.
    const bool is_edge = now == last_edge_ || (timetable.own_period != 0 && now % timetable.own_period == 0);
    return is_edge && (timetable.watched || publication.next_sample < now + step_);
  }

  void publish(const Publication& publication, Ticks now) {
    solver_.advance(now);
    solver_.read(publication.reading);
    for (std::size_t i = 0; i < publication.signals.size(); ++i)
      publication.signals[i]->write(solver_.value(publication.reading.nodes[i]));
  }

  void set_alarm(Ticks now) {
    alarm_time_ = never;
    for (const Publication& publication : publications_) {
      const Timetable& timetable = publication.timetable;
      if (clock_ == nullptr)
        alarm_time_ =
            std::min({alarm_time_, timetable.next_sample(now), timetable.watched ? solver_.next_event() : never});
      else if (timetable.own_period != 0)
        alarm_time_ = std::min(alarm_time_, next_multiple(now, timetable.own_period));
    }
    const sc_core::sc_time when = time_.span(alarm_time_);
    if (alarm_time_ != never && when != sc_core::sc_max_time()) alarm.notify(when - sc_core::sc_time_stamp());
  }

  Options options_;
  Ticks step_;
  const sc_core::sc_clock* clock_;
  KernelTime time_;
  Wiring wiring_;
  StartingPoint start_;
  Solver solver_;
  std::vector<Publication> publications_;
  /// Sources that a foreign module reads on a clock, which must not lose what happens between its edges.
  std::vector<std::pair<std::shared_ptr<const Waveform>, sc_core::sc_signal_inout_if<double>*>> clocked_sources_;
  std::vector<double> input_values_;

  /// Darkness does not come first, because a clocked module takes in only what it is shown first.
  enum class Phase { first_guess, darkness, light } phase_ = Phase::first_guess;
  std::optional<Relaxation> relaxation_;
  std::exception_ptr problem_;
  bool started_ = false;
  int deltas_ = 0;
  Ticks last_edge_ = 0;
  Ticks alarm_time_ = 0;
};

Scheduler::Scheduler(const sc_core::sc_module_name& name, const Options& options)
    : sc_module{name}, options_{checked(options)} {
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
  if (objects_of_type<Scheduler>(2).size() > 1) throw InputError{"a simulation can have only one retinasc::Scheduler"};
  run_ = std::make_unique<Run>(options_, clock_);
  SC_METHOD(wake);
  sensitive << run_->alarm;
  if (clock_ != nullptr) sensitive << clock_->posedge_event();
  for (const auto* input : run_->inputs) sensitive << input->value_changed_event();
}

void Scheduler::wake() {
  keeping_exception([this] { run_->wake(); });
}

}  // namespace retinasc
