#include "engine/cell/trajectory.hpp"

#include "engine/numerics/failure.hpp"

namespace retinasc {
namespace {

Guards guards_of_members(System& system, Dependence& dependence, const Trajectory::Members& members) {
  std::vector<Node> rates;
  std::vector<Node> watched;
  for (const std::size_t state : members.states) rates.push_back(system.states[state].formula);
  for (const std::size_t event : members.events) watched.push_back(system.events[event].condition);
  for (const std::size_t delay : members.delays) watched.push_back(system.delays[delay].input);
  return {system.graph, dependence, rates, watched};
}

OdeSystem ode_of_members(System& system, const Trajectory::Members& members, std::size_t lanes) {
  OdeSystem ode{system, members.states, lanes};
  if (std::ranges::any_of(members.states, [&](std::size_t state) { return !system.states[state].typical_size; }))
    ode.add_term_sizes(system);
  return ode;
}

}  // namespace

Trajectory::Trajectory(const Network& network, System& system, Dependence& dependence, const Members& members,
                       double tolerance, double step, Lanes lanes)
    : network_{network},
      system_{system},
      lanes_{std::move(lanes)},
      tolerance_{tolerance},
      integrator_{ode_of_members(system, members, lanes_.count), system.time, tolerance,
                  members.delays.empty() ? std::function<void(double)>{} : [this](double time) { show_delays(time); }},
      events_{network, system, members.events},
      crossings_{system.graph, guards_of_members(system, dependence, members), step} {
  if (!events_.empty()) integrator_.let_time_stand_still();
  formulas_ = integrator_.system().rates();
  for (const std::size_t place : members.events) {
    formulas_.push_back(system.events[place].condition);
    for (const Node formula : system.events[place].formulas()) formulas_.push_back(formula);
  }
  for (const std::size_t place : members.delays) {
    const System::Delay& delay = system.delays[place];
    delays_.push_back({&delay, {system.graph, {&delay.input, 1}}});
    formulas_.push_back(delay.input);
  }
}

void Trajectory::start(Ticks origin, double t, std::span<double> values, Memory& memory, std::size_t cell) {
  values_ = values;
  memory_ = &memory;
  cell_ = cell;
  if (memory.histories.empty())
    for (const Delay& delay : delays_) memory.histories.emplace_back(values[delay.lowered->value]);
  integrator_.start(values.data(), memory.next_step);
  move_origin(origin, t);
  instant_waits_ = !is_smooth();
  reached_ = instant_waits_ ? origin - 1 : origin;
}

void Trajectory::move_origin(Ticks origin, double t) {
  origin_ = origin;
  integrator_.move_origin(to_seconds(origin), t);
  at_horizon_.reset();
  shown_at_ = never;
}

void Trajectory::take_states(Ticks time) {
  integrator_.take_states();
  move_origin(time, 0);
  inputs_changed(time);
}

void Trajectory::inputs_changed(Ticks time) {
  integrator_.rates_changed();
  if (is_smooth()) return;
  integrator_.cut(to_seconds(time - origin_));
  for (History& history : memory_->histories) history.cut(to_seconds(time));
  move_origin(time, 0);
  instant_waits_ = true;
  reached_ = time - 1;
}

/// A time that is a whole nanosecond but for rounding comes out exactly as that one does.
double Trajectory::offset_of(double seconds) const {
  const Ticks nearest = to_ticks(seconds);
  return std::abs(seconds - to_seconds(nearest)) < rounding_of_time(seconds) ? to_seconds(nearest - origin_)
                                                                             : seconds - to_seconds(origin_);
}

void Trajectory::reach(Ticks time, Ticks horizon, bool with_events) {
  shown_at_ = never;
  if (at_horizon_) move_origin(*at_horizon_, 0);
  const double end = to_seconds(horizon - origin_);
  advance(to_seconds(time - origin_), end, with_events);
  const double t = integrator_.present();
  if (t == end) at_horizon_ = horizon;
  reached_ = t == end ? horizon : std::clamp(origin_ + static_cast<Ticks>(t * ticks_per_second), time, horizon - 1);
  if (instant_waits_ && to_seconds(reached_ - origin_) >= t) --reached_;
}

void Trajectory::run_to(double end, bool with_events) {
  advance(end, end, with_events);
  integrator_.show(end, false);
  memory_->next_step = integrator_.proposal();
}

void Trajectory::show(Ticks time) {
  if (std::exchange(shown_at_, time) != time) integrator_.show(to_seconds(time - origin_), true);
}

void Trajectory::advance(double wanted, double horizon, bool with_events) {
  while (integrator_.present() < wanted) {
    if (instant_waits_) run_instant();
    is_smooth() ? step(horizon, true) : step_to_next_instant(horizon);
  }
  if (instant_waits_ && with_events && integrator_.present() == wanted) run_instant();
}

void Trajectory::step(double end, bool is_stop) {
  const std::optional<Stall> stall = integrator_.step(end, is_stop);
  if (!stall) return;
  if (stall->state == nullptr)
    throw failure(network_, delays_.empty() ? events_.first_stage() : delays_[0].lowered->stage,
                  "it changes too often for the solver to follow", stall->time);
  const System::State& culprit = *stall->state;
  const Network network = lanes_.named(network_, stall->lane);
  if (stall->non_finite) {
    Vector values = lanes_.values_of(values_, stall->lane);
    const std::optional<System::State> undefined = find_undefined_rate(system_, values);
    throw undefined_rate_failure(network, system_, undefined.value_or(culprit), values, stall->time);
  }
  throw stall_failure(network, culprit, tolerance_, stall->time);
}

void Trajectory::step_to_next_instant(double horizon) {
  const double begin = integrator_.present();
  const double origin = to_seconds(origin_);
  const double due = offset_of(memory_->queue.next_due());
  double end = std::min({horizon, due, begin + crossings_.longest_step()});
  for (std::size_t i = 0; i < delays_.size(); ++i) {
    const double by = delays_[i].lowered->by;
    end = std::min(end, offset_of(memory_->histories[i].read_from(origin + begin - by) + by));
  }
  step(std::max(end, std::nextafter(begin, horizon)), end == horizon);

  if (const auto crossing = crossings_.empty() ? std::nullopt : crossings_.first(integrator_, origin, values_.data())) {
    // A condition on whole nanoseconds changes a hair before one, and belongs to it.
    const double whole = to_seconds(to_ticks(*crossing));
    const bool is_whole = whole >= *crossing && whole - *crossing < 2e-11 + rounding_of_time(origin + whole);
    integrator_.cut(is_whole ? std::min(whole, horizon) : *crossing);
    instant_waits_ = true;
  }
  record_delays();
  // A step that took no time has no inside in which to look for a crossing.
  instant_waits_ |= integrator_.present() >= due || integrator_.present() == begin;
}

void Trajectory::record_delays() {
  const double origin = to_seconds(origin_);
  const double now = origin + integrator_.present();
  for (std::size_t i = 0; i < delays_.size(); ++i) {
    const System::Delay& delay = *delays_[i].lowered;
    const auto input = [&](double time) {
      integrator_.show(std::max(time - origin, integrator_.step_begin()), true);
      delays_[i].input.run_often(values_.data());
      return values_[delay.input];
    };
    if (!memory_->histories[i].record(now, input, tolerance_))
      throw failure(network_, delay.stage, "what it delays is not finite; check its inputs", now);
    instant_waits_ |= memory_->histories[i].jumps_at(now - delay.by);
  }
}

void Trajectory::run_instant() {
  instant_waits_ = false;
  const double now = to_seconds(origin_) + integrator_.present();
  for (std::size_t i = 0; i < delays_.size(); ++i) memory_->histories[i].read_from(now - delays_[i].lowered->by);
  integrator_.rates_changed();
  integrator_.show(integrator_.present(), false);
  if (events_.run_instant(now, values_.data(), memory_->queue, cell_)) integrator_.take_states();
}

void Trajectory::show_delays(double seconds) {
  for (std::size_t i = 0; i < delays_.size(); ++i) {
    const System::Delay& delay = *delays_[i].lowered;
    const History::Point point = memory_->histories[i].at(seconds - delay.by);
    values_[delay.value] = point.value;
    values_[delay.slope] = point.slope;
    values_[delay.since] = seconds;
  }
}

}  // namespace retinasc
