#include "engine/mosaic/lane_crossings.hpp"

#include "engine/numerics/bernstein.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

constexpr int newton_steps = 3;

Formula is_negative(Formula value) { return value < value.number(0); }

Formula differs(Formula a, Formula b) { return (a < b) + (b < a); }

}  // namespace

LaneCrossings::LaneCrossings(CellProgram& program, StepWriter& steps, const Guards& guards)
    : system_{program.system},
      graph_{system_.graph},
      steps_{steps},
      guards_{guards},
      length_{formula(program.clocks->length)},
      single_{program.single},
      moving_{system_.time} {
  for (const auto& interpolant : steps.interpolants()) moving_.push_back(system_.states[interpolant.first].variable);
  std::ranges::sort(moving_);
}

Formula LaneCrossings::at(Formula value, Formula share) const {
  std::unordered_map<Node, Node> replaced{{system_.time, (formula(system_.time) + share * length_).node}};
  for (const auto& interpolant : steps_.interpolants()) {
    const Node state = system_.states[interpolant.first].variable;
    replaced[state] = (formula(state) + steps_.change_at(interpolant.first, share)).node;
  }
  return formula(graph_.substitute({&value.node, 1}, std::move(replaced))[0]);
}

// A margin that is linear in the states takes its coefficients from theirs, which all such margins share.
std::array<Formula, 5> LaneCrossings::bernstein_of(Formula margin) const {
  const auto moves = [this](Node node) {
    return std::ranges::any_of(graph_.variables_of({&node, 1}),
                               [this](Node read) { return std::ranges::binary_search(moving_, read); });
  };
  const bool is_linear = std::ranges::none_of(
      differentiate(graph_, {&margin.node, 1}, moving_),
      [&](const Partial& slope) { return moving_[slope.column] == system_.time || moves(slope.node); });
  std::array<Formula, 5> points{margin, margin, margin, margin, at(margin, margin.number(1))};
  constexpr std::array<std::array<double, 3>, 3> weights{{{0.25}, {0.5, 1.0 / 6}, {0.75, 0.5, 0.25}}};
  for (std::size_t point = 1; point < 4; ++point) {
    std::unordered_map<Node, Node> replaced;
    for (const auto& [i, powers] : steps_.interpolants()) {
      Formula state = formula(system_.states[i].variable);
      for (std::size_t power = 0; power < 3; ++power) state = state + weights[point - 1][power] * powers[power];
      replaced[system_.states[i].variable] = state.node;
    }
    points[point] = is_linear ? formula(graph_.substitute({&margin.node, 1}, std::move(replaced))[0])
                              : at(margin, margin.number(static_cast<double>(point) / 4));
  }
  return is_linear ? points : bernstein_coefficients(points);
}

Formula LaneCrossings::sign_changes(Formula margin, Formula& at_end) const {
  const std::array<Formula, 5> coefficients = bernstein_of(margin);
  at_end = coefficients.back();
  const Formula share = formula(graph_.variable());
  const auto is_curved = [&](const Partial& slope) {
    return std::ranges::count(graph_.variables_of({&slope.node, 1}), share.node) > 0;
  };
  const Node inside = at(margin, share).node;
  if (std::ranges::none_of(differentiate(graph_, {&inside, 1}, {&share.node, 1}), is_curved))
    return abs(is_negative(margin) - is_negative(at_end));
  Formula changes = margin.number(0);
  for (std::size_t i = 1; i < coefficients.size(); ++i)
    changes = changes + abs(is_negative(coefficients[i]) - is_negative(coefficients[i - 1]));
  return changes;
}

bool LaneCrossings::is_smooth(const Guard& guard) const {
  const auto is_stepped = [this](Node node) {
    return graph_[node].op == Op::floor || graph_[node].op == Op::whole_time;
  };
  return std::ranges::count(guards_.in_rates, guard.indicator) == 0 &&
         std::ranges::none_of(graph_.needed_by({&guard.indicator, 1}), is_stepped);
}

LaneCrossings::Finding LaneCrossings::scan(LaneBlock& block) {
  const Formula none = formula(Graph::zero);
  Finding found{none, none, none};
  Formula most_changes = none;
  for (const Guard& guard : guards_.all) {
    Formula at_end = none;
    const Formula changes = sign_changes(formula(guard.margin), at_end);
    if (is_smooth(guard)) {
      const Smooth& own =
          smooth_.emplace_back(Smooth{formula(guard.margin), formula(graph_.variable()), formula(graph_.variable())});
      block.insert(block.end(), {{own.at_end.node, at_end.node}, {own.crosses.node, changes.node}});
      most_changes = most_changes.node == Graph::zero ? changes : most_changes.with(Op::max, changes);
      continue;
    }
    found.jumps = found.jumps + changes;
    for (const double share : {0.25, 0.5, 0.75, 1.0})
      found.jumps = found.jumps + differs(at(formula(guard.indicator), none.number(share)), formula(guard.indicator));
  }
  found.crosses = most_changes;
  found.is_unsure = none.number(1) < most_changes;
  return found;
}

// The chord tells which margin crosses first, and Newton's steps find where.
LaneCrossings::Root LaneCrossings::locate() {
  const Formula none = formula(Graph::zero);
  if (smooth_.empty()) return {none, none};
  const Formula place = formula(graph_.variable());
  Formula share = none.number(2);
  Formula margin = none;
  Formula size = none;
  for (const Smooth& own : smooth_) {
    const Formula chord = select(own.crosses, own.margin / (own.margin - own.at_end), none.number(2));
    const Formula is_first = &own == smooth_.data() ? none.number(1) : chord < share;
    margin = select(is_first, at(own.margin, place), margin);
    size = select(is_first, steps_.size_of_terms(own.margin.node) + abs(own.at_end), size);
    share = select(is_first, chord, share);
  }
  const std::vector<Partial> slopes = differentiate(graph_, {&margin.node, 1}, {&place.node, 1});
  if (slopes.empty()) return {none, none};

  Formula correction = none;
  Formula per_slope = none;
  for (int step = 0; step < newton_steps; ++step) {
    const std::vector<Node> here =
        graph_.substitute(std::array{margin.node, slopes[0].node}, {{place.node, share.node}});
    per_slope = 1 / formula(here[1]);
    correction = formula(here[0]) * per_slope;
    share = share - correction;
  }
  const double rounding = 0.25 * (single_ ? rounding_of_step<float> : rounding_of_step<double>);
  const Formula left_over = correction * correction;
  const Formula doubt = 2 * left_over + rounding * size * abs(per_slope);
  const Formula past = (share + doubt).with(Op::min, none.number(1));
  const Formula is_close = (left_over < none.number(0.1 * steps_.tolerance())) * (none < past);
  return {past,
          select(changes_by((share - doubt).with(Op::max, none)), none, select(changes_by(past), is_close, none))};
}

Formula LaneCrossings::changes_by(Formula share) const {
  Formula changes = formula(Graph::zero);
  for (const Smooth& own : smooth_)
    changes = changes + abs(is_negative(at(own.margin, share)) - is_negative(own.margin));
  return changes;
}

}  // namespace retinasc
