#include "engine/steady/lane_start.hpp"

#include <omp.h>

#include <numeric>

namespace retinasc {
namespace {

/// The lanes past the last cell repeat it.
void load_steady_inputs(LaneRoots::Worker& worker, const System& system, const LaneRoots::Plan& plan,
                        const SteadyInputs& inputs, std::size_t first, std::size_t count) {
  for (const std::size_t input : plan.inputs) {
    auto& lanes = worker[system.inputs[input].variable];
    const std::span<const double> own = inputs[input].size() > 1 ? inputs[input].subspan(first, count) : inputs[input];
    std::fill(std::copy(own.begin(), own.end(), lanes.begin()), lanes.end(), own.back());
  }
}

}  // namespace

SteadyInputs spans_of(const std::vector<Field>& fields) {
  SteadyInputs values;
  for (const Field& field : fields)
    values.emplace_back(static_cast<const double*>(field.data()), field.shape().cells());
  return values;
}

LaneStart::LaneStart(const StartingPoint& point, std::size_t cells, int threads)
    : point_{point},
      threads_{threads},
      start_{point.at_start()},
      cells_{cells},
      batch_size_{std::clamp<std::size_t>(cells / 64 / interpreter_lanes, 8, 128) * interpreter_lanes},
      workers_(threads) {
  if (point.in_darkness()) darkness_.emplace(*point.in_darkness());
  // Steps of about the golden section visit every batch, and spread any run of them evenly.
  const std::size_t batches = (cells + batch_size_ - 1) / batch_size_;
  std::size_t step = batches * 618 / 1000;
  while (std::gcd(step, batches) != 1) ++step;
  for (std::size_t i = 0; i < batches; ++i) order_.push_back(i * step % batches * batch_size_);
}

LaneStart::Plans LaneStart::plans_for(const Request& request) const {
  if (request.in_darkness) return {.darkness = darkness_->plan(request.wanted, request.every_state)};
  Plans plans{.start = start_.plan(request.wanted, request.every_state)};
  std::vector<Node> dark_values;
  for (const StartingPoint::Transfer& value : point_.dark_values()) dark_values.push_back(value.from);
  if (!dark_values.empty()) plans.darkness = darkness_->plan(dark_values, false);
  return plans;
}

std::vector<std::size_t> LaneStart::inputs_read(const Request& request) const {
  const Plans plans = plans_for(request);
  std::vector<std::size_t> inputs = plans.start ? plans.start->inputs : std::vector<std::size_t>{};
  if (plans.darkness && (request.in_darkness || request.dark_inputs.empty()))
    inputs.insert(inputs.end(), plans.darkness->inputs.begin(), plans.darkness->inputs.end());
  return inputs;
}

bool LaneStart::solve_tile(const Job& job, Workers& workers, std::size_t first, std::size_t count) const {
  if (job.plans.darkness) {
    load_steady_inputs(*workers.darkness, darkness_->system(), *job.plans.darkness, job.dark_inputs, first, count);
    if (!workers.darkness->solve(*job.plans.darkness)) return false;
    workers.darkness->evaluate(*job.plans.darkness);
  }
  if (job.plans.start) {
    for (const auto& [from, to] : point_.dark_values()) (*workers.start)[to] = (*workers.darkness)[from];
    load_steady_inputs(*workers.start, start_.system(), *job.plans.start, job.inputs, first, count);
    if (!workers.start->solve(*job.plans.start)) return false;
    workers.start->apply_initial_values(point_.settles_pools());
    workers.start->evaluate(*job.plans.start);
  }
  LaneRoots::Worker& last = job.plans.start ? *workers.start : *workers.darkness;
  job.take({first, count, last[0].data(), interpreter_lanes});
  return true;
}

void LaneStart::solve_batch(const Job& job, Workers& workers, Batch& batch) const {
  if (!workers.start) workers.start.emplace(start_);
  if (!workers.darkness && darkness_) workers.darkness.emplace(*darkness_);
  while (batch.next < batch.end &&
         solve_tile(job, workers, batch.next, std::min(interpreter_lanes, batch.end - batch.next)))
    batch.next += interpreter_lanes;
  batch.roots = workers.start->take_roots();
  if (darkness_) batch.dark_roots = workers.darkness->take_roots();
}

bool LaneStart::solve(const Request& request, const SteadyInputs& inputs,
                      const std::function<void(const SteadyCells&)>& take,
                      const std::function<bool(std::size_t cell)>& take_alone) {
  const Job job{plans_for(request), request.in_darkness || request.dark_inputs.empty() ? inputs : request.dark_inputs,
                inputs, take};
  std::vector<Batch> wave;
  for (std::size_t done = 0; done < order_.size(); done += wave.size()) {
    wave.resize(std::min(3 * done + 1, order_.size() - done));
    for (std::size_t i = 0; i < wave.size(); ++i)
      wave[i] = {order_[done + i], std::min(cells_, order_[done + i] + batch_size_)};
    std::ranges::sort(wave, {}, &Batch::next);
#pragma omp parallel for schedule(dynamic) num_threads(threads_) if (wave.size() > 1)
    for (Batch& batch : wave) solve_batch(job, workers_[omp_get_thread_num()], batch);
    for (Batch& batch : wave) {
      start_.share(std::move(batch.roots));
      if (darkness_) darkness_->share(std::move(batch.dark_roots));
      for (; batch.next < batch.end; ++batch.next)
        if (!take_alone(batch.next)) return false;
    }
  }
  return true;
}

}  // namespace retinasc
