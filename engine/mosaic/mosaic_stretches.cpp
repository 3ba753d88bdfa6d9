// A mosaic's side of the stretches in which smooth signals pass through spatial stages.
#include "engine/mosaic/mosaic_part.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {

void MosaicPart::follow(std::size_t course, const CourseField& values) {
  const System::Course& own = system().courses[course];
  followed_terms_[own.input] = &values.term(0);
  for (std::size_t i = 0; i < CourseField::open_terms; ++i)
    followed_terms_[own.further_terms + i] = &values.term(i + 1);
  forget_outputs(false);
}

Ticks MosaicPart::longest_stretch() const {
  // Its tasks are all kept at once. With clocks, nothing checks what happens between its points.
  constexpr Ticks most_ticks = 1000;
  Ticks longest = program_.clocks ? 2 * to_ticks(options().step) : never;
  for (const System::Ticker& ticker : system().tickers)
    longest = std::min(longest / most_ticks + 1, ticker.period) * most_ticks;
  return longest;
}

bool MosaicPart::try_stretch(Ticks end) {
  field_check_.forget_step();
  tries_influences_ = true;
  TaskList& tasks = tried_tasks_ = tasks_;
  const Ticks begin = tasks.now();
  tasks.note_present();
  tasks.note_events();
  tasks.note(tile::Action::run, program_.course_blocks.open);
  for (std::size_t point = 1; point + 1 < course::term_count; ++point) {
    const double ticks = course::points[point] * static_cast<double>(end - begin);
    tasks.advance(begin + static_cast<Ticks>(std::ceil(ticks)));
    tasks.note_at(to_seconds(begin - tasks.origin()) + ticks / ticks_per_second,
                  program_.clocks ? tile::Action::run : tile::Action::run_inside, program_.course_blocks.take);
  }
  tasks.advance(end);
  tasks.note(tile::Action::courses, program_.course_blocks.close);
  if (program_.influence_block) tasks.note(tile::Action::run, *program_.influence_block);

  instants_in_try_ = tasks.size() - course::term_count;
  trial_failure_ = run(tasks, course_outputs());
  learn_terms_of_outputs();
  return !trial_failure_;
}

std::span<const tile::Values> MosaicPart::course_outputs() {
  course_outputs_.clear();
  for (CourseField& course : courses_)
    for (std::size_t term = 1; term < course::term_count; ++term)
      course_outputs_.push_back({course.term(term).data(), program_.single});
  return course_outputs_;
}

Ticks MosaicPart::prepare_field_step() {
  tasks_.note_present();
  catch_up();
  return tasks_.next_instant();
}

void MosaicPart::learn_terms_of_outputs() {
  terms_of_outputs_.clear();
  for (const CellProgram::CourseCheck& check : program_.course_checks)
    terms_of_outputs_.push_back(cells_.measure(check.terms));
  tries_since_terms_ = 0;
}

void MosaicPart::run_pass(std::size_t pass, Ticks end) {
  // The sizes of the outputs' terms cost as much as their courses, and need be only roughly right.
  constexpr int tries_between = 8;
  if (pass == CellProgram::FieldStep::whole_pass && (terms_of_outputs_.empty() || ++tries_since_terms_ > tries_between))
    run_pass(CellProgram::FieldStep::terms_pass, end);
  tries_influences_ = pass == CellProgram::FieldStep::whole_pass;
  tried_tasks_ = tasks_;
  tried_tasks_.set_uniform(system().time, to_seconds(tasks_.now()));
  tried_tasks_.set_uniform(program_.dt, to_seconds(end - tasks_.now()));
  trial_failure_ = run(tried_tasks_, course_outputs(), static_cast<int>(pass));
  if (pass == CellProgram::FieldStep::terms_pass) learn_terms_of_outputs();
  tried_tasks_.advance(end);
  tried_tasks_.clear();
}

double MosaicPart::error_of_field_step(Ticks end) {
  const double seconds = to_seconds(end - tasks_.now());
  field_check_.take_step(cells_);
  const double error = field_check_.error(seconds);
  if (error <= 1) return error;
  // The terms cost a pass, so they are measured only for the next try.
  run_pass(CellProgram::FieldStep::terms_pass, end);
  field_check_.take_terms(cells_, seconds);
  return std::max(field_check_.error(seconds), 1.01);
}

void MosaicPart::keep_stretch() {
  std::swap(tasks_, tried_tasks_);
  cells_.keep_trial();
  forget_outputs(true);
  if (trial_failure_) fail_to_step(*trial_failure_);
  for (std::size_t i = 0; i < courses_.size(); ++i) watch(followed_[i], {courses_[i].term(1).data(), program_.single});
  knows_influences_ = false;
  if (tries_influences_) learn_influences();
  field_check_.keep_step();
}

void MosaicPart::take_stretch(Ticks end) {
  if (tasks_.now() == end) return;
  advance(end);
  if (program_.influence_block) tasks_.note(tile::Action::run, *program_.influence_block);
  catch_up();
  learn_influences();
}

MosaicPart::CourseCheck MosaicPart::check_of(std::size_t followed) const {
  const CellProgram::CourseCheck& own = program_.course_checks[followed];
  return {cells_.measure(own.missed),
          (program_.single ? rounding_of_step<float> : rounding_of_step<double>)*terms_of_outputs_[followed]};
}

void MosaicPart::learn_influences() {
  knows_influences_ = true;
  for (std::size_t i = 0; i < influences_.size(); ++i) {
    const CellProgram::Influence& places = program_.influences[i];
    Influence& own = influences_[i];
    own.on_rate = std::max(own.on_rate, cells_.measure(places.on_rate));
    own.on_rest = std::max(own.on_rest, cells_.measure(places.on_rest));
    own.size = cells_.measure(places.size);
    own.peak = std::max(own.peak, own.size);
  }
}

double MosaicPart::effect_of(std::size_t course, double size, double seconds) const {
  if (!knows_influences_) return 1 / size;
  double largest = 0;
  for (std::size_t i = 0; i < influences_.size(); ++i) {
    const Influence& own = influences_[i];
    if (program_.influences[i].course != course || own.on_rate == 0) continue;
    const double gain = 1 / (1 / (own.on_rate * seconds) + 1 / own.on_rest);
    largest = std::max(largest, gain / std::max({own.size, smallest_scale * own.peak, gain * size}));
  }
  return largest;
}

}  // namespace retinasc
