#include "engine/simulation/stretch_solver.hpp"

#include "engine/numerics/failure.hpp"
#include "engine/numerics/tolerance.hpp"
#include "engine/simulation/course_plan.hpp"
#include "support/components.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A jump in a signal cannot be placed more finely than time itself is.
constexpr Ticks shortest_stretch = 2;

/// A loop that needs more gains nothing from longer stretches.
constexpr int usual_rounds = 4;

/// A poor guess can take a cell where its equations fail. If shorter stretches do not help, the failure is real.
constexpr int most_breaks = 12;

template <class Items, class Item>
std::size_t place_among(const Items& items, const Item& item) {
  return std::ranges::find(items, item) - items.begin();
}

void set_stretch(Part& part, double begin, double length) {
  const std::size_t last = part.system().inputs.size() - 1;
  part.set_input(last - 1, begin);
  part.set_input(last, 1 / length);
}

}  // namespace

void StretchSolver::plan() {
  std::vector<MosaicPart*> sources;
  for (const CourseLink& link : links_)
    if (place_among(sources, link.source().part) == sources.size()) sources.push_back(link.source().part);
  Dependencies feeding(sources.size());
  for (const CourseLink& link : links_)
    for (const CourseLink::Reader& reader : link.readers()) {
      if (const std::size_t place = place_among(sources, reader.mosaic); place < sources.size())
        feeding[place].push_back(place_among(sources, link.source().part));
      if (std::ranges::count(readers_, reader.part, &CourseLink::Reader::part) == 0) readers_.push_back(reader);
      const System& system = reader.part->system();
      for (const Ticks period : periods_that_read(system, system.courses[reader.course].input))
        tick_periods_.push_back(period);
    }
  for (const std::vector<std::size_t>& places : strong_components(feeding)) {
    std::vector<MosaicPart*> parts(places.size());
    std::ranges::transform(places, parts.begin(), [&](std::size_t place) { return sources[place]; });
    has_field_steps_ |= groups_.emplace_back(parts, links_, mosaic_tolerance(options_)).has_field_step();
  }
  for (const CourseLink& link : links_) {
    std::ranges::copy(link.roughness().periods, std::back_inserter(tick_periods_));
    std::ranges::copy(link.roughness().waveforms, std::back_inserter(near_waveforms_));
  }
  for (const MosaicPart* source : sources) {
    longest_ = std::min(longest_, source->longest_stretch());
    for (const System::Feed& feed : source->system().feeds) waveforms_.push_back(feed.waveform.get());
  }
}

void StretchSolver::disturb() {
  control_.proposal = std::min(control_.proposal, after_disturbance_);
  is_disturbed_ = true;
}

/// A stretch ends at each tick or edge that puts a corner in a signal, and at the edges further upstream. Those of them
/// that come thick and fast, as in a recording, are small and smoothed, and are left to the error control.
Ticks StretchSolver::next_stop(Ticks now, Ticks to) {
  for (const Ticks period : tick_periods_) to = std::min(to, next_multiple(now, period));
  for (const Waveform* waveform : near_waveforms_) to = std::min(to, waveform->from(now).until);
  const Ticks from = std::max(now, last_edge_ + to_ticks(options_.step) - 1);
  Ticks edge = never;
  for (const Waveform* waveform : waveforms_) edge = std::min(edge, waveform->from(from).until);
  return edge <= to ? last_edge_ = edge : to;
}

/// The way to a stop is cut into equal stretches.
Ticks StretchSolver::next_end(Ticks now, Ticks stop) {
  for (const CoupledGroup& group : groups_)
    if (takes_field_step(group)) stop = std::min(stop, group.prepare_field_step());
  const Ticks wanted = std::clamp(to_ticks(control_.proposal), shortest_stretch, longest_);
  return now + (stop - now) / ((stop - now - 1) / wanted + 1);
}

void StretchSolver::advance(Ticks from, Ticks to) {
  if (links_.empty()) return;
  for (Ticks stop = from; from < to;) {
    if (from == stop) stop = next_stop(from, to);
    const Ticks end = next_end(from, stop);
    const Verdict verdict = try_stretch(from, end);
    const bool is_last_resort = end - from <= shortest_stretch && !takes_field_steps();
    const bool is_kept = verdict.kind == Verdict::Kind::good ||
                         (verdict.kind == Verdict::Kind::inexact && must_pass(verdict, end - from));
    learn_from(verdict, from, end);
    count_jumps(verdict, is_kept ? end - from : 0);
    if (!control_.may_try(0) || (is_last_resort && !is_kept) || breaks_ > most_breaks) fail(verdict, from);
    choose_method(verdict, end - from, is_kept);
    if (!is_kept) continue;
    control_.earn(to_seconds(end - from), end == stop);
    keep_stretch(from = end);
    if (from == last_edge_) disturb();
  }
}

StretchSolver::Verdict StretchSolver::try_stretch(Ticks begin, Ticks end) {
  for (const CourseLink::Reader& reader : readers_)
    set_stretch(*reader.part, to_seconds(begin), to_seconds(end - begin));
  for (CourseLink& link : links_) {
    const auto needs_guess = [&](const CoupledGroup& group) {
      return group.closes_with(link) && !takes_field_step(group);
    };
    link.begin_stretch(end - begin, std::ranges::any_of(groups_, needs_guess));
  }
  Verdict verdict;
  for (const CoupledGroup& group : groups_) {
    takes_field_step(group) ? group.try_field_step(end, verdict) : group.relax(end, verdict);
    if (verdict.kind != Verdict::Kind::good) return verdict;
    if (verdict.error > 1 && !must_pass(verdict, end - begin)) break;
  }
  if (verdict.error > 1) verdict.kind = Verdict::Kind::inexact;
  return verdict;
}

/// Whether a stretch is kept however inexact it is.
bool StretchSolver::must_pass(const Verdict& verdict, Ticks length) const {
  const bool is_rough = too_rough_ != nullptr && verdict.link->roughness().at_any_time;
  return !takes_field_steps() && length <= (is_rough ? rough_stretch() : shortest_stretch);
}

// To place each spike of a large mosaic would take so many stretches that the run would seem to hang. So they have a
// budget.
void StretchSolver::count_jumps(const Verdict& verdict, Ticks kept) {
  spare_for_jumps_ = std::min(most_for_jumps, spare_for_jumps_ + jumps_per_step * to_seconds(kept) / options_.step);
  if (verdict.kind != Verdict::Kind::inexact || !verdict.link->roughness().at_any_time || takes_field_steps()) return;
  if (--spare_for_jumps_ < 0 && too_rough_ == nullptr) too_rough_ = verdict.link;
  if (too_rough_ != nullptr) control_.proposal = std::max(control_.proposal, to_seconds(rough_stretch()));
}

std::optional<std::string> StretchSolver::final_warning() const {
  if (too_rough_ == nullptr) return std::nullopt;
  return "the input of " + network_.stages[too_rough_->stage()].name +
         " has too many jumps or corners to place each to the tolerance, so they were placed only to " +
         readable(to_seconds(rough_stretch())) + " s; a shorter simulation.step places them more finely";
}

void StretchSolver::choose_method(const Verdict& verdict, Ticks length, bool is_kept) {
  if (!has_field_steps_) return;
  // Relaxation can cross a jump, and tell why a cell fails.
  if (choice_.takes_field_steps() && !is_kept && (length < 100 || verdict.kind == Verdict::Kind::broken))
    choice_.give_up_field_steps();
  else if (!choice_.count(is_kept ? to_seconds(length) : 0, verdict.work))
    return;
  control_.proposal *= choice_.takes_field_steps() ? 0.25 : 4;
  ceiling_ = after_disturbance_ = HUGE_VAL;
}

void StretchSolver::learn_from(const Verdict& verdict, Ticks begin, Ticks end) {
  const double length = to_seconds(end - begin);
  if (begin >= broken_until_) breaks_ = 0;
  if (verdict.kind == Verdict::Kind::broken || verdict.kind == Verdict::Kind::unsettled) {
    const bool is_broken = verdict.kind == Verdict::Kind::broken;
    if (is_broken && breaks_++ == 0) broken_until_ = end;
    if (!is_broken) ceiling_ = length / 2;
    control_.proposal = length / (is_broken ? 4 : 2);
    for (CourseLink& link : links_) link.distrust();
    return;
  }
  // The error is of the fifth order in the length.
  const double growth =
      std::clamp(0.96 * std::pow(verdict.error, -0.2), 0.2, verdict.rounds > usual_rounds ? 1.0 : 4.0);
  control_.propose(std::min(length * growth, ceiling_ *= 1.05), growth > 1 && length < control_.proposal / 2);
  if (verdict.kind == Verdict::Kind::good && std::exchange(is_disturbed_, false))
    after_disturbance_ = control_.proposal;
}

void StretchSolver::keep_stretch(Ticks end) {
  for (const CoupledGroup& group : groups_) group.keep_stretch();
  for (const CourseLink::Reader& reader : readers_)
    reader.mosaic != nullptr ? reader.mosaic->take_stretch(end) : reader.part->advance(end);
  for (CourseLink& link : links_) link.go_on();
  // A field step leaves no true bends, so the present must lie at the very end however the time is rounded.
  for (const CourseLink::Reader& reader : readers_)
    if (reader.mosaic != nullptr) set_stretch(*reader.mosaic, to_seconds(end) - 1, 1);
}

void StretchSolver::fail(const Verdict& verdict, Ticks time) {
  if (verdict.kind == Verdict::Kind::broken) {
    // The mosaic knows best what went wrong in it.
    verdict.part->keep_stretch();
    for (std::size_t output = 0; output < verdict.part->outputs().size(); ++output) verdict.part->frame(output);
    throw failure(network_, verdict.link->stage(), "its result is not finite", to_seconds(time));
  }
  const std::size_t stage = verdict.link->stage();
  const bool is_in_loop =
      std::ranges::any_of(groups_, [&](const CoupledGroup& group) { return group.closes_with(*verdict.link); });
  throw failure(
      network_, stage,
      is_in_loop
          ? "the loop through it runs away, or is too fast to follow; check the sign of its feedback, or lower its gain"
          : "its input jumps too often to follow; to sample it instead, set " + network_.stages[stage].name + ".period",
      to_seconds(time));
}

}  // namespace retinasc
