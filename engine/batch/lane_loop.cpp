#include "engine/batch/lane_loop.hpp"

namespace retinasc {
namespace {

/// Of samples. A share of a step is worked out anew for each burst, and only added up within it.
constexpr std::size_t longest_burst = 64;

constexpr std::size_t rounds_between_choices = 12;

}  // namespace

LaneLoop::LaneLoop(const BatchProgram& program, std::unique_ptr<BatchKernel> kernel, Ticks interval,
                   std::size_t samples)
    : program_{program},
      kernel_{std::move(kernel)},
      width_{kernel_->lanes()},
      interval_{interval},
      samples_{samples},
      scratch_(program.system.graph.size()),
      is_due_(program.due.size()),
      share_steps_(width_),
      bursts_(longest_burst * program.results.size() * width_),
      time_{kernel_->values(program.system.time)},
      dt_{kernel_->values(program.dt)},
      share_{kernel_->values(program.share)},
      ahead_{kernel_->values(program.ahead)},
      stiff_{kernel_->values(program.stiff)},
      decay_{kernel_->values(program.decay)},
      error_{kernel_->values(program.error)},
      fault_{kernel_->values(program.fault)} {
  for (const Node variable : program.due) due_.push_back(kernel_->values(variable));
  for (const Node variable : program.results) results_.push_back(kernel_->values(variable));
  find_stopping_items();
  std::vector<Node> sampled;
  for (const LaneAssignment& result : program.blocks[BatchProgram::sample]) sampled.push_back(result.value);
  samples_read_time_ = std::ranges::binary_search(program.system.graph.variables_of(sampled), program.system.time);
}

void LaneLoop::find_stopping_items() {
  const System& system = program_.system;
  std::vector<Node> roots;
  for (const System::State& state : system.states) roots.insert(roots.end(), {state.variable, state.formula});
  const std::vector<Node> read = system.graph.needed_by(roots);
  const auto is_read = [&read](Node node) { return std::ranges::binary_search(read, node); };
  for (std::size_t i = 0; i < system.feeds.size(); ++i)
    if (is_read(system.feeds[i].kink.value_or(system.feeds[i].value))) stopping_items_.push_back(i);
  for (std::size_t i = 0; i < system.tickers.size(); ++i)
    if (std::ranges::any_of(system.tickers[i].updates, is_read, &System::State::variable))
      stopping_items_.push_back(Agenda{system}.item_of_ticker(i));
}

void LaneLoop::add(std::span<const double> values, std::vector<System::Feed> feeds) {
  const std::size_t place = lanes_.size();
  if (place == width_) throw std::logic_error{"every lane of the batch has a run"};
  // The first run also fills the lanes that may stay empty, where numbers that make no sense could be slow.
  const auto set = [&](Node variable, double value) {
    std::fill_n(kernel_->values(variable) + place, place == 0 ? width_ : 1, value);
  };
  for (const Node variable : program_.variables) set(variable, values[variable]);
  for (const auto& [variable, state, magnitude] : program_.memories)
    set(variable, magnitude ? std::abs(values[state]) : values[state]);
  set(program_.dt, StepControl{}.proposal);

  auto schedule = std::make_unique<System>();
  schedule->feeds = std::move(feeds);
  schedule->tickers = program_.system.tickers;
  const Agenda agenda{*schedule};
  lanes_.push_back({std::move(schedule), agenda, RunTraces(results_.size(), std::vector<double>(samples_)), place});
}

std::vector<std::optional<RunTraces>> LaneLoop::run() {
  std::vector<Lane> lanes = std::exchange(lanes_, {});
  running_.clear();
  for (Lane& lane : lanes) running_.push_back(&lane);
  for (std::size_t round = 1;; ++round) {
    run_instants();
    std::erase_if(running_, [this](Lane* lane) { return !prepare_step(*lane); });
    if (running_.empty()) break;
    forecast_sizes();
    if (round % rounds_between_choices == 0) choose_methods();
    try_steps();
  }
  std::vector<std::optional<RunTraces>> results;
  results.reserve(lanes.size());
  for (Lane& lane : lanes) results.push_back(lane.gave_up ? std::nullopt : std::optional{std::move(lane.traces)});
  return results;
}

void LaneLoop::run_instants() {
  do {
    while (take_samples()) {
    }
  } while (run_agendas());
}

double LaneLoop::Lane::share_at(Ticks time) const {
  return time == stop ? 1 : (to_seconds(time - origin) - begin) / (present - begin);
}

/// Does the next instant of each agenda that a step has passed. Returns whether there was any.
bool LaneLoop::run_agendas() {
  bool any = false;
  for (Lane* lane : running_) {
    const Ticks now = lane->agenda.next();
    if (now > lane->reached) continue;
    any = true;
    const std::size_t place = lane->place;
    time_[place] = to_seconds(now);
    share_[place] = lane->share_at(now);
    const auto after_edge = [&](std::size_t index) {
      const System::Feed& feed = lane->schedule->feeds[index];
      for (const Node node : {feed.value, feed.slope, feed.since}) kernel_->values(node)[place] = scratch_[node];
    };
    const auto tick = [&](std::size_t ticker) { due_[ticker][place] = is_due_[ticker] = 1; };
    lane->agenda.run_instant(scratch_, after_edge, tick, [](std::size_t /*ticker*/) {});
  }
  for (std::size_t ticker = 0; any && ticker < due_.size(); ++ticker) {
    if (std::exchange(is_due_[ticker], 0) == 0) continue;
    kernel_->run(BatchProgram::first_tick + ticker);
    std::fill_n(due_[ticker], width_, 0);
  }
  return any;
}

/// Takes a burst of the samples that each lane has passed, short of its agenda's next instant. Returns whether there
/// may be more.
bool LaneLoop::take_samples() {
  std::size_t longest = 0;
  for (Lane* lane : running_) {
    const Ticks left = std::min(lane->reached, lane->agenda.next() - 1) - lane->next_sample;
    lane->burst = left < 0 ? 0 : left < interval_ ? 1 : std::min<std::size_t>(left / interval_ + 1, longest_burst);
    if (lane->burst == 0) continue;
    longest = std::max(longest, lane->burst);
    share_[lane->place] = lane->share_at(lane->next_sample);
    share_steps_[lane->place] = lane->burst > 1 ? to_seconds(interval_) / (lane->present - lane->begin) : 0;
  }
  double* row = bursts_.data();
  for (std::size_t k = 0; k < longest; ++k) {
    if (samples_read_time_)
      for (const Lane* lane : running_)
        time_[lane->place] = to_seconds(lane->next_sample + static_cast<Ticks>(k) * interval_);
    kernel_->run(BatchProgram::sample);
    for (const double* result : results_) row = std::copy_n(result, width_, row);
    for (std::size_t place = 0; place < width_; ++place) share_[place] += share_steps_[place];
  }
  for (Lane* lane : running_)
    if (lane->burst > 0) keep_burst(*lane);
  return longest == longest_burst;
}

void LaneLoop::keep_burst(Lane& lane) {
  const std::size_t stride = results_.size() * width_;
  bool is_finite = true;
  for (std::size_t i = 0; i < results_.size(); ++i) {
    const double* from = &bursts_[i * width_ + lane.place];
    double* to = &lane.traces[i][lane.sampled];
    for (std::size_t k = 0; k < lane.burst; ++k) is_finite &= std::isfinite(to[k] = from[k * stride]);
  }
  lane.gave_up |= !is_finite;
  lane.sampled += lane.burst;
  lane.next_sample += static_cast<Ticks>(lane.burst) * interval_;
}

/// Returns whether the lane goes on.
bool LaneLoop::prepare_step(Lane& lane) {
  lane.gave_up |= fault_[lane.place] != 0 || lane.control.is_running_out();
  if (lane.gave_up || lane.sampled == samples_) return false;
  if (lane.reached == lane.stop) {
    lane.origin = lane.stop;
    lane.present = 0;
    lane.steps_to_forecast = 0;
    lane.stop = static_cast<Ticks>(samples_ - 1) * interval_;
    for (const std::size_t item : stopping_items_) lane.stop = std::min(lane.stop, lane.agenda.next_of(item));
  }
  lane.gave_up = !lane.control.may_try(lane.present);
  time_[lane.place] = to_seconds(lane.origin) + lane.present;
  dt_[lane.place] = std::min(lane.control.proposal, to_seconds(lane.stop - lane.origin) - lane.present);
  return !lane.gave_up;
}

/// A lane asks for that after each stop, and now and then between them.
void LaneLoop::forecast_sizes() {
  constexpr std::size_t steps_between = 24;
  constexpr double furthest_ahead = 0.1;
  if (program_.blocks[BatchProgram::forecast].empty()) return;
  bool any = false;
  for (Lane* lane : running_) {
    const bool wants = lane->steps_to_forecast == 0;
    lane->steps_to_forecast = wants ? steps_between : lane->steps_to_forecast - 1;
    ahead_[lane->place] = wants ? std::min(to_seconds(lane->stop - lane->origin) - lane->present, furthest_ahead) : 0;
    any = any || wants;
  }
  if (any) kernel_->run(BatchProgram::forecast);
}

/// The explicit method is cheaper by the step, but its steps cannot be much longer than the fastest time constant.
void LaneLoop::choose_methods() {
  kernel_->run(BatchProgram::stiffness);
  for (const Lane* lane : running_) {
    const double usual_step = std::min(lane->control.proposal, to_seconds(lane->stop - lane->origin));
    double& stiff = stiff_[lane->place];
    stiff = usual_step * decay_[lane->place] > (stiff != 0 ? 0.5 : 1.5) ? 1 : 0;
  }
}

void LaneLoop::try_steps() {
  const auto is_stiff = [this](const Lane* lane) { return stiff_[lane->place] != 0; };
  if (!std::ranges::all_of(running_, is_stiff)) kernel_->run(BatchProgram::explicit_step);
  if (std::ranges::any_of(running_, is_stiff)) kernel_->run(BatchProgram::implicit_step);
  for (Lane* lane : running_) end_step(*lane);
}

void LaneLoop::end_step(Lane& lane) {
  const double dt = dt_[lane.place];
  const double error = error_[lane.place];
  const double end = to_seconds(lane.stop - lane.origin);
  const bool last = lane.control.reaches(end - lane.present) || lane.present + dt >= end;
  // The estimate is of the fourth order in an implicit step, and of the fifth in an explicit one.
  const float power = stiff_[lane.place] != 0 ? -0.25F : -0.2F;
  const double growth =
      std::clamp(0.9F * std::pow(static_cast<float>(std::clamp(error, 1e-10, 1e10)), power), 0.2F, 4.5F);
  lane.control.propose(growth * dt, last && error <= 1);
  if (error > 1) return;
  lane.control.earn(dt, last);
  lane.begin = lane.present;
  lane.present = last ? end : lane.present + dt;
  lane.reached =
      last ? lane.stop : std::min(lane.origin + static_cast<Ticks>(lane.present * ticks_per_second), lane.stop - 1);
}

}  // namespace retinasc
