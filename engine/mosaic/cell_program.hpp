#pragma once

#include "engine/codegen/lane_program.hpp"
#include "engine/mosaic/tile_loop.hpp"
#include "engine/network/system.hpp"

namespace retinasc {

/// A system's equations with the solver's arithmetic written in, as blocks of straight-line code. The kernel and the
/// interpreter both run these blocks, under the control of tile_loop.hpp.
struct CellProgram {
  /// What happens when a ticker fires, as places in `blocks`.
  struct Tick {
    int block = 0;
    std::optional<int> commit;  ///< of a deferred ticker: runs after every block of the instant
    bool passive = false;       ///< no rate reads it, so it can also run inside a step
  };

  /// What lets each cell of a tile keep its own time, for its events; see tile_loop.hpp.
  struct Clocks {
    Node began = 0;                              ///< when a cell's last step began, in s after the start of the span
    Node elapsed = 0;                            ///< when it ended
    Node length = 0;                             ///< of the step that is tried
    Node proposal = 0;                           ///< a stored variable with the length that the cell would try next
    std::optional<Node> next_due;                ///< a stored variable with the time of its next delayed event, in s
    std::array<Node, tile::mark_count> marks{};  ///< by tile::Mark
    std::array<LaneBlock, tile::phase_count> phases;  ///< by tile::Phase

    Node mark(tile::Mark which) const { return marks[static_cast<std::size_t>(which)]; }
  };

  /// A state whose model gives it no size, and the stored variable with the largest magnitude that it has had, or
  /// more if its rounding calls for that.
  struct Peak {
    Node state;
    Node variable;
  };

  /// How strongly one of the system's courses acts on a state whose rate reads it, as places among the measures.
  struct Influence {
    std::size_t course;
    std::size_t on_rate;
    std::size_t on_rest;  ///< that on the value to which the state would settle
    std::size_t size;     ///< of the state
  };

  /// How far to trust the course of an output, as places among the measures.
  struct CourseCheck {
    std::size_t missed;  ///< the mean of what the output did between the points, unseen
    std::size_t terms;   ///< how large the terms are that it is computed from
  };

  /// The blocks that take the courses of the followed outputs.
  struct CourseBlocks {
    int open = 0;   ///< at the start of a stretch
    int take = 0;   ///< at each point inside it; also inside a step, unless there are clocks
    int close = 0;  ///< at its end, where it sets `course_terms`
  };

  /// One explicit step of all the cells together, for a loop through spatial stages.
  struct FieldStep {
    /// The places of a state's measures.
    struct Check {
      std::size_t state;
      std::size_t error;
      std::size_t change;
      std::size_t size;
      std::optional<std::size_t> relative_error;  ///< of an amount, against each cell's own value
      std::size_t terms = 0;                      ///< how far their rounding reaches
    };

    // The passes before these give the followed outputs at the next stage, as the ends of their courses.
    static constexpr std::size_t last_pass = 4;  ///< gives the same at the end, and the new states
    static constexpr std::size_t whole_pass =
        5;  ///< does that too, and gives the influences and the whole courses that are passed on
    static constexpr std::size_t terms_pass = 6;  ///< only measures the terms, of the rates and the outputs

    /// Each runs on every cell, and what it assigns is saved or stored at once.
    std::vector<LaneBlock> passes;
    std::vector<Check> checks;
    std::size_t not_finite = 0;  ///< a measure that is otherwise 0
  };

  /// How the cells are tied to spatial stages that are followed through time.
  struct Ties {
    std::vector<Node> followed;         ///< the outputs whose courses can be taken
    std::vector<std::size_t> fed_back;  ///< the system's courses that those act on in turn
    std::vector<bool> is_in_loop;       ///< by followed output: it is one of those that act on them
    std::vector<bool> is_passed_on;     ///< by followed output: its course also goes to a part outside that loop
  };

  /// `varies` tells which of the system's inputs differ by cell. Each of `outputs` gets a block that sets `result`.
  CellProgram(System equations, const std::vector<bool>& varies, const std::vector<Node>& outputs, const Ties& ties,
              const Options& options);
  CellProgram(const CellProgram&) = delete;
  CellProgram& operator=(const CellProgram&) = delete;
  ~CellProgram() = default;

  System system;
  std::optional<Clocks> clocks;  ///< if it has events, delays or guards
  bool single = false;           ///< Delays, times and extreme constants need double precision, whatever was asked for.
  std::vector<Peak> peaks;
  std::vector<Node> carries;  ///< stored variables with what rounding has taken from slow states
  LaneProgram lanes;          ///< Its uniforms are time, dt and share, then the feeds and the other inputs.

  std::vector<Node> stored;  ///< kept from job to job; the first `changing` are also saved
  std::size_t changing = 0;
  std::vector<Node> frames;  ///< the inputs that vary
  Node dt = 0;               ///< the length of a step or, with clocks, of a span
  Node share = 0;
  Node result = 0;  ///< a step's squared error over that allowed, or an output

  LaneBlock implicit_step;
  LaneBlock explicit_step;  ///< empty for a cell of many states
  LaneBlock brief_step;     ///< of a lower order, for when stops come so often that it will do; not with clocks
  LaneBlock stiffness;      ///< Its result is above 1 where a step is too long to be explicit.
  LaneBlock accept;
  LaneBlock reject;  ///< follows an explicit step that has failed
  std::vector<LaneBlock> blocks;
  std::vector<LaneBlock> inside_blocks;  ///< for each of `blocks` that can run inside a step; others are empty
  std::vector<Tick> ticks;               ///< by ticker
  std::vector<int> output_blocks;
  std::vector<Node> output_terms;  ///< by output: how large the terms are that it is computed from

  std::vector<Node> measures;  ///< variables that keep the largest of a value, from cell to cell through a job
  Node is_cell =
      0;  ///< 0 in the lanes past the last cell. They repeat it, but for their random draws, so no measure counts them.
  std::vector<Influence> influences;
  std::optional<int> influence_block;
  CourseBlocks course_blocks;
  std::vector<Node> course_terms;  ///< by followed output, then by open term
  std::vector<CourseCheck> course_checks;
  std::optional<FieldStep> field_step;
};

}  // namespace retinasc
