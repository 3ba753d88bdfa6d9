#include "engine/mosaic/coupling_blocks.hpp"

#include "engine/network/course.hpp"

namespace retinasc {

void add_influences(CellProgram& program, StepWriter& steps) {
  System& system = program.system;
  const auto formula = [&system](Node node) { return Formula{&system.graph, node}; };
  LaneBlock block;
  for (std::size_t course = 0; course < system.courses.size(); ++course) {
    const System::Course& own = system.courses[course];
    const std::array ends{system.inputs[own.input].variable, system.inputs[own.further_terms].variable};
    std::map<std::size_t, Formula> slopes;  // To move both ends is to move the whole course.
    for (const Partial& entry : differentiate(program.system.graph, steps.ode().rates, ends))
      slopes[entry.row] = formula(slopes[entry.row].node) + formula(entry.node);
    for (const auto& [state, slope] : slopes)
      program.influences.push_back({course, steps.measure(block, abs(slope)),
                                    steps.measure(block, abs(slope) / (abs(steps.ode().own_slope(state)) + 1e-20)),
                                    steps.measure(block, abs(formula(steps.ode().variables[state])))});
  }
  if (!block.empty()) program.influence_block = steps.add_block(std::move(block));
}

// Each output's values at the points of a stretch move through four variables, as through a shift register.
void add_courses(CellProgram& program, StepWriter& steps, const std::vector<Node>& outputs) {
  if (outputs.empty()) return;
  const auto formula = [&program](Node node) { return Formula{&program.system.graph, node}; };
  const Formula elapsed = formula(program.system.graph.variable());
  steps.integrate(elapsed.node, Graph::one);
  LaneBlock open{{elapsed.node, Graph::zero}};
  LaneBlock take;
  LaneBlock close;
  for (const Node output : outputs) {
    course::Terms<Formula> y;
    for (Formula& value : y) value = formula(program.system.graph.variable());
    y.back() = steps.cleaned(output);
    const Formula area = formula(program.system.graph.variable());
    steps.integrate(area.node, (formula(output) - y[0]).node);
    open.insert(open.end(), {{y[0].node, y.back().node}, {area.node, Graph::zero}});
    for (std::size_t i = 1; i + 1 < y.size(); ++i) take.push_back({y[i].node, y[i + 1].node});
    const course::Terms<Formula> terms = course::through(y);
    for (std::size_t i = 1; i < terms.size(); ++i)
      close.push_back({program.course_terms.emplace_back(program.system.graph.variable()), terms[i].node});

    // The solver's steps see what happens between the points. Their mean may leave the chord only as far as the bends
    // do.
    const Formula off_chord = abs(area / elapsed - 0.5 * (y.back() - y[0]));
    const Formula missed = off_chord - abs(terms[2]) - abs(terms[3]) - abs(terms[4]);
    program.course_checks.push_back({steps.measure(close, program.clocks ? formula(Graph::zero) : missed),
                                     steps.measure(close, steps.size_of_terms(output))});
  }
  program.course_blocks = {steps.add_block(std::move(open)), steps.add_block(std::move(take), !program.clocks),
                           steps.add_block(std::move(close))};
}

}  // namespace retinasc
