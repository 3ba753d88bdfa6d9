#include "engine/mosaic/lone_cells.hpp"

#include <omp.h>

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
    : program_{program},
      system_{program.system},
      lanes_{lanes},
      flag_place_(std::ranges::find(program.stored, program.flags->flag) - program.stored.begin()),
      step_{options.step},
      workers_(threads),
      memories_(tiles * lanes) {
  Dependence dependence{system_};
  const Trajectory::Members all{first_places(system_.states.size()), first_places(system_.events.size()),
                                first_places(system_.delays.size())};
  for (Worker& worker : workers_)
    worker.trajectory =
        std::make_unique<Trajectory>(network, system_, dependence, all, mosaic_tolerance(options), step_);
  for (Worker& worker : workers_) {
    worker.values = system_.graph.blank_values();
    worker.trajectory->note_events_in(worker.spikes);
  }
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
  job.longest_step = program_.flags->curved_in_time ? 1.5 * step_ : INFINITY;
  job.host = this;
  job.take_alone = [](const tile::Job& own, tile::Size tile, const tile::Task* next, double begin, double end) {
    return static_cast<LoneCells*>(own.host)->take_tile(own, tile, next, begin, end);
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

bool LoneCells::take_tile(const tile::Job& job, std::size_t tile, const tile::Task* next, double begin, double end) {
  Worker& worker = workers_[omp_get_thread_num() % workers_.size()];  // One thread may be any of the caller's own.
  Vector& values = worker.values;
  for (std::size_t i = 0; i < program_.lanes.uniforms().size(); ++i)
    values[program_.lanes.uniforms()[i]] = job.uniforms[i];
  for (const tile::Task* done = job.tasks; done != next; ++done)
    if (done->action == tile::Action::set_uniform) values[program_.lanes.uniforms()[done->index]] = done->value;

  for (std::size_t lane = 0; lane < lanes_; ++lane) {
    double* stored = static_cast<double*>(job.saved_cells) + tile * lanes_ + lane;
    if (stored[flag_place_ * job.pitch] == 0) continue;
    const std::size_t cell = std::min(tile * lanes_ + lane, job.cell_count - 1);
    SpikeLog unheard;
    worker.trajectory->note_events_in(cell == tile * lanes_ + lane ? worker.spikes : unheard);
    for (std::size_t i = 0; i < program_.stored.size(); ++i) values[program_.stored[i]] = stored[i * job.pitch];
    for (std::size_t i = 0; i < program_.frames.size(); ++i) values[program_.frames[i]] = value_in(job.inputs[i], cell);
    Trajectory::Memory& memory = memories_[tile * lanes_ + lane];
    if (job.cells != job.saved_cells) worker.earlier.emplace_back(&memory, memory);
    try {
      worker.trajectory->start(origin_, begin, values, memory, cell);
      // The events at the end of a step wait for the edges of that instant.
      worker.trajectory->run_to(end, begin == end);
    } catch (const std::exception& error) {
#pragma omp critical
      if (!failure_ || cell < failure_->cell) failure_ = {cell, error.what()};
      return false;
    }
    values[program_.flags->next_due] = memory.queue.next_due();
    for (std::size_t i = 0; i < program_.changing; ++i) stored[i * job.pitch] = values[program_.stored[i]];
  }
  return true;
}

}  // namespace retinasc
