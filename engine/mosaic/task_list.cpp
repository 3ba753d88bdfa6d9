#include "engine/mosaic/task_list.hpp"

namespace retinasc {

TaskList::TaskList(const CellProgram& program)
    : program_{&program},
      agenda_{program.system},
      values_(std::ranges::max(program.lanes.uniforms()) + 1),
      uniforms_(program.lanes.uniforms().size()) {}

void TaskList::note(tile::Action action, int index, double value) {
  tasks_.push_back({action, index, to_seconds(now_ - origin_), value, 0});
}

void TaskList::note_events() {
  if (program_->clocks) note(tile::Action::events, 0);
}

void TaskList::note_instant(bool may_be_inside) {
  bool inside = may_be_inside && now_ > origin_;
  for (std::size_t i = 0; i < program_->ticks.size(); ++i)
    inside &= agenda_.next_of(agenda_.item_of_ticker(i)) != now_ || program_->ticks[i].passive;
  const auto after_edge = [&](std::size_t index) {
    const System::Feed& feed = program_->system.feeds[index];
    for (const Node variable : {feed.value, feed.slope, feed.since})
      note(tile::Action::set_uniform, program_->lanes.slot_of(variable), values_[variable]);
    inside = false;
    has_had_edge_ |= now_ > 0;
  };
  const auto tick = [&](std::size_t ticker) {
    note_events();
    note(inside ? tile::Action::run_inside : tile::Action::run, program_->ticks[ticker].block);
  };
  const auto commit = [&](std::size_t ticker) { note(tile::Action::run, *program_->ticks[ticker].commit); };
  agenda_.run_instant(values_, after_edge, tick, commit);
}

void TaskList::note_at(double time, tile::Action action, int index) { tasks_.push_back({action, index, time, 0, 0}); }

void TaskList::note_present() {
  if (agenda_.next() == now_) note_instant(false);
}

bool TaskList::advance(Ticks time, std::size_t most) {
  while (agenda_.next() < time) {
    now_ = agenda_.next();
    if (tasks_.size() >= most) return false;
    note_instant(true);
  }
  now_ = time;
  return true;
}

void TaskList::set_uniform(Node variable, double value) {
  values_[variable] = value;
  if (empty())
    uniforms_[program_->lanes.slot_of(variable)] = value;
  else
    note(tile::Action::set_uniform, program_->lanes.slot_of(variable), value);
}

std::span<const tile::Task> TaskList::close() {
  note(tile::Action::stop, 0);
  double next_stop = 0;
  for (auto task = tasks_.rbegin(); task != tasks_.rend(); ++task)
    task->next_stop = next_stop = task->action == tile::Action::run_inside ? next_stop : task->time;
  return tasks_;
}

bool TaskList::only_reads() const {
  const auto changes_nothing = [](const tile::Task& task) {
    return task.action == tile::Action::output || task.action == tile::Action::stop ||
           task.action == tile::Action::set_uniform;
  };
  return now_ == origin_ && std::ranges::all_of(tasks_, changes_nothing);
}

void TaskList::clear() {
  tasks_.clear();
  origin_ = now_;
  for (std::size_t i = 0; i < uniforms_.size(); ++i) uniforms_[i] = values_[program_->lanes.uniforms()[i]];
}

}  // namespace retinasc
