#include "engine/cell/crossings.hpp"

#include <algorithm>

#include "engine/numerics/bernstein.hpp"

namespace retinasc {

Crossings::Crossings(const Graph& graph, Guards guards, double step)
    : guards_{std::move(guards)}, step_{step}, at_begin_(guards_.all.size()) {
  std::vector<Node> nodes;
  for (const Guard& guard : guards_.all) nodes.insert(nodes.end(), {guard.indicator, guard.margin});
  tape_ = {graph, nodes};
  margins_.fill(at_begin_);
}

double Crossings::longest_step() const { return guards_.curved_in_time ? 1024 * step_ : INFINITY; }

bool Crossings::has_changed_at(double t) {
  integrator_->show(t, false);
  tape_.run_often(values_);
  for (std::size_t i = 0; i < at_begin_.size(); ++i)
    if (std::islessgreater(values_[guards_.all[i].indicator], at_begin_[i])) return true;
  return false;
}

std::optional<double> Crossings::first(Integrator& integrator, double origin, double* values) {
  integrator_ = &integrator;
  values_ = values;
  const double begin = integrator.step_begin();
  const double end = integrator.present();
  origin_ = origin;
  finest_ = std::min(1e-12, 1e-11 * (end - begin));
  has_changed_at(begin);
  for (std::size_t i = 0; i < at_begin_.size(); ++i) at_begin_[i] = values[guards_.all[i].indicator];

  const int stretches = guards_.curved_in_time ? static_cast<int>(std::ceil((end - begin) / (2 * step_))) : 1;
  for (int i = 0; i < stretches; ++i) {
    halvings_left_ = 100;
    if (const auto found =
            first_between(std::lerp(begin, end, 1.0 * i / stretches), std::lerp(begin, end, (i + 1.0) / stretches)))
      return found;
  }
  return std::nullopt;
}

/// No guard has changed at `begin`.
std::optional<double> Crossings::first_between(double begin, double end) {
  const auto point = [&](int i) { return std::lerp(begin, end, i / 4.0); };
  for (int i = 0; i < 5; ++i) {
    if (has_changed_at(point(i)) && i > 0) {
      const double found = bisect(point(i - 1), point(i));
      const double before = found - 2 * resolution(found);
      return before > begin && halvings_left_-- > 0 ? first_between(begin, before).value_or(found) : found;
    }
    for (std::size_t k = 0; k < at_begin_.size(); ++k) margins_[i][k] = values_[guards_.all[k].margin];
  }
  if (end - begin < 8 * resolution(end) || !may_hide_crossing() || halvings_left_-- <= 0) return std::nullopt;
  const std::optional<double> early = first_between(begin, point(2));
  return early ? early : first_between(point(2), end);
}

double Crossings::bisect(double same, double changed) {
  while (changed - same > resolution(changed)) {
    const double middle = (same + changed) / 2;
    (has_changed_at(middle) ? changed : same) = middle;
  }
  return changed;
}

bool Crossings::may_hide_crossing() const {
  for (std::size_t k = 0; k < at_begin_.size(); ++k) {
    const double sign = margins_[0][k] < 0 ? -1 : 1;
    std::array<double, 5> g{};
    for (std::size_t i = 0; i < g.size(); ++i) g[i] = sign * margins_[i][k];
    const double lowest = std::ranges::min(bernstein_coefficients(g));
    if (lowest < -1e-12 * *std::max_element(g.begin(), g.end())) return true;
  }
  return false;
}

}  // namespace retinasc
