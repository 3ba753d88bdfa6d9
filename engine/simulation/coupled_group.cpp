#include "engine/simulation/coupled_group.hpp"

namespace retinasc {
namespace {

/// A loop that needs more is cheaper in shorter stretches.
constexpr int most_rounds = 9;

}  // namespace

CoupledGroup::CoupledGroup(const std::vector<MosaicPart*>& parts, std::deque<CourseLink>& links, double tolerance)
    : tolerance_{tolerance}, has_field_step_{std::ranges::all_of(parts, &MosaicPart::has_field_step)} {
  const auto place_of = [&parts](const MosaicPart* part) -> std::size_t {
    return std::ranges::find(parts, part) - parts.begin();
  };
  for (MosaicPart* part : parts) members_.push_back({part});
  std::vector<const CourseLink*> inner;
  for (const CourseLink& link : links) {
    const std::size_t origin = place_of(link.source().part);
    for (const CourseLink::Reader& reader : link.readers()) {
      const std::size_t place = place_of(reader.mosaic);
      if (origin == parts.size() && place < parts.size()) members_[place].reads_outside = true;
      if (origin == parts.size()) continue;
      members_[origin].is_read_outside |= place == parts.size();
      if (place == parts.size()) continue;
      if (place <= origin && !closes_with(link)) closing_.push_back(&link);
      has_field_step_ &= !reader.passes_on;
      for (const CourseLink* needed = &link; needed != nullptr; needed = needed->source().upstream)
        inner.push_back(needed);
    }
  }
  for (CourseLink& link : links)
    if (const std::size_t origin = place_of(link.source().part); origin < parts.size())
      (std::ranges::count(inner, &link) > 0 ? members_[origin].inner : members_[origin].outer).push_back(&link);
}

bool CoupledGroup::update(const std::vector<CourseLink*>& links, StretchVerdict& verdict) {
  for (CourseLink* link : links)
    if (!link->update()) {
      verdict = {.kind = StretchVerdict::Kind::broken, .link = link, .part = link->source().part};
      return false;
    }
  return true;
}

void CoupledGroup::judge(const std::vector<CourseLink*>& links, StretchVerdict& verdict) const {
  for (const CourseLink* link : links)
    if (const double error = link->error() / tolerance_; error >= verdict.error) {
      verdict.error = error;
      verdict.link = link;
    }
}

void CoupledGroup::relax(Ticks end, StretchVerdict& verdict) const {
  const int chain = static_cast<int>(closing_.size());
  double last_change = HUGE_VAL;
  for (int round = 1;; ++round) {
    for (const Member& member : members_) {
      if (!member.part->try_stretch(end)) {
        verdict = {.kind = StretchVerdict::Kind::broken, .part = member.part};
        return;
      }
      if (!update(member.inner, verdict)) return;
    }
    if (closing_.empty()) break;
    verdict.work += 2 + 0.5 * static_cast<double>(members_[0].part->instants_in_try());
    verdict.rounds = std::max(verdict.rounds, round - chain);
    const CourseLink* worst = *std::ranges::max_element(closing_, {}, &CourseLink::change);
    const double change = worst->change() / tolerance_;
    if (change <= 1) break;
    if (round >= chain + most_rounds || (round > chain + 1 && change > last_change)) {
      verdict = {.kind = StretchVerdict::Kind::unsettled, .work = verdict.work, .link = worst};
      return;
    }
    last_change = change;
  }
  for (const Member& member : members_) {
    if (!update(member.outer, verdict)) return;
    judge(member.inner, verdict);
    judge(member.outer, verdict);
  }
}

Ticks CoupledGroup::prepare_field_step() const {
  Ticks latest = never;
  for (const Member& member : members_) latest = std::min(latest, member.part->prepare_field_step());
  return latest;
}

void CoupledGroup::try_field_step(Ticks end, StretchVerdict& verdict) const {
  using Step = CellProgram::FieldStep;
  verdict.work += 1;
  for (std::size_t pass = 0; pass < Step::last_pass; ++pass) {
    for (const Member& member : members_) member.part->run_pass(pass, end);
    for (const Member& member : members_)
      for (CourseLink* link : member.inner) link->update_term(pass + 1);
  }
  double error = 0;
  for (const Member& member : members_) {
    member.part->run_pass(member.is_read_outside || member.reads_outside ? Step::whole_pass : Step::last_pass, end);
    error = std::max(error, member.part->error_of_field_step(end));
  }
  if (error >= verdict.error)
    verdict = {.error = error, .rounds = verdict.rounds, .work = verdict.work, .link = closing_[0]};
  if (error > 1) return;
  for (const Member& member : members_) {
    std::vector<CourseLink*> whole;
    for (CourseLink* link : member.inner) {
      if (member.part->is_passed_on(link->source().followed)) {
        whole.push_back(link);
        continue;
      }
      link->update_term(1);
      link->tell_readers();
    }
    if (!update(whole, verdict) || !update(member.outer, verdict)) return;
    judge(whole, verdict);
    judge(member.outer, verdict);
  }
}

void CoupledGroup::keep_stretch() const {
  for (const Member& member : members_) member.part->keep_stretch();
}

}  // namespace retinasc
