#include "engine/cell/part.hpp"

#include <numeric>

#include "engine/numerics/failure.hpp"
#include "engine/spatial/threads.hpp"

namespace retinasc {
namespace {

/// The same error, saying in which cell.
std::exception_ptr in_cell(const std::exception_ptr& error, const Shape& shape, std::size_t cell) {
  if (!shape.is_mosaic()) return error;
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    return std::make_exception_ptr(InputError{message_in_cell(cause, shape, cell)});
  } catch (const RunError& cause) {
    return std::make_exception_ptr(RunError{message_in_cell(cause, shape, cell)});
  }
}

}  // namespace

void Part::show_darkness() {
  lane_start_.reset();
  start_.emplace(network_, options_, true);
}

LaneStart& Part::lane_start() {
  if (!lane_start_)
    lane_start_ = std::make_unique<LaneStart>(*start_, shape_.cells(), threads_for(shape_.cells(), options_.threads));
  return *lane_start_;
}

LaneStart::Request Part::request_for(bool in_darkness, const std::vector<std::size_t>& wanted) const {
  const System& steady = (in_darkness ? *start_->in_darkness() : start_->at_start()).system();
  LaneStart::Request request{in_darkness, spans_of(dark_inputs_)};
  for (const std::size_t output : wanted)
    request.wanted.push_back(steady.stages[outputs_[output].stage].outputs[outputs_[output].port]);
  return request;
}

std::vector<std::size_t> Part::steady_inputs_of(bool in_darkness, std::size_t output) {
  return lane_start().inputs_read(request_for(in_darkness, {output}));
}

bool Part::find_steady_outputs(bool in_darkness, const SteadyInputs& inputs, const std::vector<std::size_t>& wanted,
                               const std::vector<std::span<double>>& values) {
  const LaneStart::Request request = request_for(in_darkness, wanted);
  const auto take = [&](const SteadyCells& cells) {
    for (std::size_t i = 0; i < values.size(); ++i)
      std::ranges::copy(cells[request.wanted[i]], &values[i][cells.first]);
  };
  return lane_start().solve(request, inputs, take, [](std::size_t /*cell*/) { return false; });
}

/// The way of a single cell, which finds what it can and has the messages. The starting point then holds its values.
std::exception_ptr Part::find_steady_cell(bool in_darkness, const std::vector<Field>& inputs, std::size_t cell) {
  const auto of_cell = [&](const std::vector<Field>& fields) {
    std::vector<double> own(start_->at_start().system().inputs.size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = fields[i][cell];
    return own;
  };
  const std::exception_ptr dark = start_->find_darkness(of_cell(dark_inputs_.empty() ? inputs : dark_inputs_));
  const std::exception_ptr at_start = in_darkness ? nullptr : start_->find_start(of_cell(inputs));
  return dark || at_start ? in_cell(dark ? dark : at_start, shape_, cell) : nullptr;
}

std::exception_ptr Part::find_steady_state(bool in_darkness, const std::vector<Field>& inputs,
                                           std::vector<Frame>& values) {
  if (in_darkness) dark_inputs_ = inputs;
  values.clear();
  std::vector<std::size_t> every_output(outputs_.size());
  std::iota(every_output.begin(), every_output.end(), 0);
  LaneStart::Request request = request_for(in_darkness, every_output);
  request.every_state = true;
  if (!in_darkness && shape_.is_mosaic())
    for (const StartingPoint::Transfer& transfer : start_->transfers(system())) request.wanted.push_back(transfer.from);

  std::vector<std::vector<double>> found(outputs_.size());
  for (std::vector<double>& output : found) output.resize(shape_.cells());
  const auto take = [&](const SteadyCells& cells) {
    for (std::size_t i = 0; i < found.size(); ++i) std::ranges::copy(cells[request.wanted[i]], &found[i][cells.first]);
    if (!in_darkness) take_start(cells);
  };
  std::exception_ptr problem;
  const auto take_alone = [&](std::size_t cell) {
    problem = find_steady_cell(in_darkness, inputs, cell);
    take({cell, 1, (in_darkness ? *start_->in_darkness() : start_->at_start()).values().data()});
    return !problem;
  };
  shape_.is_mosaic() ? lane_start().solve(request, spans_of(inputs), take, take_alone) : take_alone(0);
  for (std::vector<double>& output : found) values.emplace_back(shape_, std::move(output));
  return problem;
}

}  // namespace retinasc
