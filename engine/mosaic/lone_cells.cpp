#include "engine/mosaic/lone_cells.hpp"

#include <omp.h>

#include <bit>
#include <numeric>

#include "engine/mosaic/kernel.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

std::vector<std::size_t> first_places(std::size_t count) {
  std::vector<std::size_t> places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

}  // namespace

LoneCells::LoneCells(const Network& network, const CellProgram& program, std::size_t tiles, std::size_t lanes,
                     int threads, const Options& options)
    : program_{program}, system_{program.system}, lanes_{lanes}, workers_(threads), memories_(tiles * lanes) {
  Dependence dependence{system_};
  const Trajectory::Members all{first_places(system_.states.size()), first_places(system_.events.size()),
                                first_places(system_.delays.size())};
  for (Worker& worker : workers_)
    worker.trajectory =
        std::make_unique<Trajectory>(network, system_, dependence, all, mosaic_tolerance(options), options.step);
  for (Worker& worker : workers_) worker.values = system_.graph.blank_values();
}

std::size_t LoneCells::keep_spikes(const Network& network, PortId output) {
  std::size_t train = 0;
  for (Worker& worker : workers_) train = worker.spikes.add_train(network, system_, output);
  return train;
}

void LoneCells::take_spikes(std::size_t train, std::vector<Spike>& spikes) {
  for (Worker& worker : workers_) worker.spikes.take(train, spikes);
}

void LoneCells::serve(tile::Job& job, Ticks origin) {
  origin_ = origin;
  job.host = this;
  job.take_alone = [](const tile::Job& own, const tile::Moment& moment) {
    return static_cast<LoneCells*>(own.host)->take_alone(own, moment);
  };
  job.note_events = [](const tile::Job& own, const tile::Moment& moment) {
    static_cast<LoneCells*>(own.host)->note_events(own, moment);
  };
}

void LoneCells::end_trial(bool is_kept) {
  for (Worker& worker : workers_) {
    for (; !is_kept && !worker.earlier.empty(); worker.earlier.pop_back())
      *worker.earlier.back().first = std::move(worker.earlier.back().second);
    worker.earlier.clear();
    worker.spikes.end_trial(is_kept);
  }
  failure_.reset();
}

// One thread may be any of the caller's own.
LoneCells::Worker& LoneCells::own_worker() {
  return workers_[workers_.size() == 1 ? 0 : omp_get_thread_num() % workers_.size()];
}

void LoneCells::note_events(const tile::Job& job, const tile::Moment& moment) {
  SpikeLog& log = own_worker().spikes;
  for (tile::LaneSet lanes = moment.lanes; lanes != 0; lanes &= lanes - 1) {
    const std::size_t lane = std::countr_zero(lanes);
    const std::size_t cell = moment.tile * lanes_ + lane;
    const double time = job.origin + moment.begin + value_in(moment.elapsed, lane);
    auto events = static_cast<unsigned>(value_in(moment.fired, lane));
    for (; events != 0 && cell < job.cell_count; events &= events - 1) log.note(std::countr_zero(events), time, cell);
  }
}

template <class Real>
void LoneCells::take_lane(const tile::Job& job, const tile::Moment& moment, std::size_t lane, Worker& worker) {
  const std::size_t place = moment.tile * lanes_ + lane;
  const std::size_t cell = std::min(place, job.cell_count - 1);
  Vector& values = worker.values;
  Real* const stored = static_cast<Real*>(job.saved_cells) + place;
  for (std::size_t i = 0; i < program_.stored.size(); ++i) values[program_.stored[i]] = stored[i * job.pitch];
  for (std::size_t i = 0; i < program_.frames.size(); ++i) values[program_.frames[i]] = value_in(job.inputs[i], cell);
  Trajectory::Memory& memory = memories_[place];
  if (job.cells != job.saved_cells) worker.earlier.emplace_back(&memory, memory);

  const auto time_of = [&](tile::Values clocks) {
    const double clock = value_in(clocks, lane);
    return clock < static_cast<Real>(moment.end - moment.begin) ? std::min(moment.begin + clock, moment.end)
                                                                : moment.end;
  };
  const double begin = time_of(moment.began);
  const double end = time_of(moment.elapsed);
  worker.trajectory->note_events_in(cell == place ? worker.spikes : unheard_);
  worker.trajectory->start(origin_, begin, values, memory, cell);
  // The events at the end of a step wait for the edges of that instant.
  worker.trajectory->run_to(end, begin == end);

  if (const std::optional<Node> next_due = program_.clocks->next_due) values[*next_due] = memory.queue.next_due();
  for (const Node carry : program_.carries) values[carry] = 0;
  for (std::size_t i = 0; i < program_.changing; ++i)
    stored[i * job.pitch] = static_cast<Real>(values[program_.stored[i]]);
}

bool LoneCells::take_alone(const tile::Job& job, const tile::Moment& moment) {
  Worker& worker = own_worker();
  const std::vector<Node>& uniforms = program_.lanes.uniforms();
  for (std::size_t i = 0; i < uniforms.size(); ++i) worker.values[uniforms[i]] = job.uniforms[i];
  for (const tile::Task* done = job.tasks; done != moment.next; ++done)
    if (done->action == tile::Action::set_uniform) worker.values[uniforms[done->index]] = done->value;

  for (tile::LaneSet lanes = moment.lanes; lanes != 0; lanes &= lanes - 1) {
    const std::size_t lane = std::countr_zero(lanes);
    try {
      program_.single ? take_lane<float>(job, moment, lane, worker) : take_lane<double>(job, moment, lane, worker);
    } catch (const std::exception& error) {
      const std::size_t cell = std::min(moment.tile * lanes_ + lane, job.cell_count - 1);
#pragma omp critical
      if (!failure_ || cell < failure_->cell) failure_ = {cell, error.what()};
      return false;
    }
  }
  return true;
}

}  // namespace retinasc
