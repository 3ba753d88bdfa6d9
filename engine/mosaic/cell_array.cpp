#include "engine/mosaic/cell_array.hpp"

#include "engine/spatial/threads.hpp"

namespace retinasc {
CellArray::CellArray(const Network& network, const CellProgram& program, std::size_t cells, const Options& options)
    : program_{program}, cells_{cells}, threads_{options.threads > 0 ? options.threads : omp_get_max_threads()} {
  const bool single = program.single;
  kernel_ = compiled_kernel(program);
  if (!kernel_.run) {
    problem_ = kernel_.problem;
    kernel_ = interpreted_kernel(program);
  }
  const std::size_t tiles = (cells + lanes() - 1) / lanes();
  // An odd number of tiles apart, the variables do not share one set of the cache.
  pitch_ = ((tiles + 2) | 1) * lanes();
  kept_ = {Plane{{static_cast<int>(program.stored.size()), static_cast<int>(pitch_)}, single},
           std::vector<tile::Control>(tiles)};
  if (program.clocks) lone_cells_.emplace(network, program, tiles, lanes(), threads_, options);
}

void CellArray::set(std::size_t variable, std::size_t first, std::span<const double> values) {
  const auto fill = [&]<class Real>(Real* own) {
    const auto narrow = [](double value) { return static_cast<Real>(value); };
    Real* const end = std::transform(values.begin(), values.end(), own + place(first, variable), narrow);
    // The lanes past the last cell repeat it, so that they ask for no shorter a step.
    if (first + values.size() == cells_) std::fill_n(end, pitch_ - cells_, narrow(values.back()));
  };
  program_.single ? fill(static_cast<float*>(kept_.values.data())) : fill(static_cast<double*>(kept_.values.data()));
}

void CellArray::get(std::size_t cell, std::vector<double>& values) const {
  for (std::size_t i = 0; i < program_.stored.size(); ++i) values[program_.stored[i]] = kept_.values[place(cell, i)];
}

double CellArray::largest(Node variable) const {
  const std::size_t stored = std::ranges::find(program_.stored, variable) - program_.stored.begin();
  double found = 0;
  for (std::size_t cell = 0; cell < cells_; ++cell)
    found = std::max(found, std::abs(kept_.values[place(cell, stored)]));
  return found;
}

std::optional<tile::Failure> CellArray::run(const Work& work) {
  if (lone_cells_) lone_cells_->end_trial(false);
  if (work.on_trial && tried_.controls.empty()) tried_ = {Plane{kept_.values.shape(), program_.single}, kept_.controls};
  // A pass saves only what it changes, and a job only what can change.
  if (work.on_trial && !are_alike_ && (work.pass >= 0 || !has_been_copied_)) {
    tried_.values.assign(kept_.values);
    tried_.controls = kept_.controls;
    are_alike_ = has_been_copied_ = true;
  }
  if (work.pass < 0 && !work.only_reads) are_alike_ = false;
  Tiles& after = work.on_trial ? tried_ : kept_;
  tile::Job job{to_seconds(work.origin),
                work.tasks.data(),
                work.tasks.size(),
                work.uniforms.data(),
                work.inputs.data(),
                work.outputs.data(),
                cells_,
                pitch_,
                kept_.values.data(),
                after.values.data(),
                kept_.controls.data(),
                after.controls.data(),
                work.pass};
  if (lone_cells_) lone_cells_->serve(job, work.origin);

  // A tile's result does not depend on who runs it, and every tile runs, so neither does the failure that is reported.
  const std::size_t tiles = kept_.controls.size();
  const std::size_t batch = std::clamp<std::size_t>(tiles / (8 * static_cast<std::size_t>(threads_)), 8, 512);
  const std::size_t batches = (tiles + batch - 1) / batch;
  const std::size_t count = program_.measures.size();
  failures_.resize(batches);
  measures_.resize(batches * count);
  const auto run_batch = [&](std::size_t index) {
    const std::size_t last = std::min(tiles, (index + 1) * batch);
    const tile::Failure failure = kernel_.run(job, index * batch, last, measures_.data() + index * count);
    failures_[index] = failure.tile < last ? std::optional{failure} : std::nullopt;
  };
  share_out(batches, threads_, run_batch);

  if (lone_cells_ && !work.on_trial && !lone_cells_->failure()) lone_cells_->end_trial(true);
  for (std::size_t i = count; i < measures_.size(); ++i)
    measures_[i % count] = std::max(measures_[i % count], measures_[i]);
  const auto failed = std::ranges::find_if(failures_, [](const auto& failure) { return failure.has_value(); });
  return failed != failures_.end() ? *failed : std::nullopt;
}

void CellArray::keep_trial() {
  std::swap(kept_, tried_);
  if (lone_cells_) lone_cells_->end_trial(true);
}

}  // namespace retinasc
