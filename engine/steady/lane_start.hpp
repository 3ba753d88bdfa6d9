#pragma once

#include <functional>

#include "engine/spatial/field.hpp"
#include "engine/steady/lane_roots.hpp"
#include "engine/steady/starting_point.hpp"

namespace retinasc {

/// For each input of a system: a value for each cell, or one for all.
using SteadyInputs = std::vector<std::span<const double>>;

/// The fields must be in double precision.
SteadyInputs spans_of(const std::vector<Field>& fields);

/// The values of the nodes of a steady system, in some cells that follow each other.
struct SteadyCells {
  std::size_t first = 0;
  std::size_t count = 0;
  const double* values = nullptr;
  std::size_t stride = 1;  ///< between nodes

  std::span<const double> operator[](Node node) const { return {values + node * stride, count}; }
};

/// What a StartingPoint finds, for all the cells of a mosaic, on all threads.
///
/// The cells go in batches, and the batches in waves of growing size that are each spread over the whole mosaic. A
/// batch starts from the roots that earlier waves have found, and from its own. So no result depends on the threads.
class LaneStart {
 public:
  struct Request {
    bool in_darkness = false;
    /// Those for the darkness to which the start refers. If there are none, the start's own serve.
    SteadyInputs dark_inputs;
    std::vector<Node> wanted;  ///< of the system in darkness, or at the start
    bool every_state = false;  ///< even those on which nothing wanted depends
  };

  /// `point` must outlive it.
  LaneStart(const StartingPoint& point, std::size_t cells, int threads);

  /// The inputs on which the result depends.
  std::vector<std::size_t> inputs_read(const Request& request) const;

  /// Hands the results to `take`, from several threads at once. Cells among which a state never comes to rest go to
  /// `take_alone` instead, one at a time. If that returns false, this stops and does so too.
  bool solve(const Request& request, const SteadyInputs& inputs, const std::function<void(const SteadyCells&)>& take,
             const std::function<bool(std::size_t cell)>& take_alone);

 private:
  struct Plans {
    std::optional<LaneRoots::Plan> darkness;
    std::optional<LaneRoots::Plan> start;
  };
  struct Workers {
    std::optional<LaneRoots::Worker> darkness;
    std::optional<LaneRoots::Worker> start;
  };
  struct Batch {
    std::size_t next = 0;  ///< the first cell that is not done
    std::size_t end = 0;
    LaneRoots::Roots dark_roots;
    LaneRoots::Roots roots;
  };
  struct Job {
    Plans plans;
    const SteadyInputs& dark_inputs;
    const SteadyInputs& inputs;
    const std::function<void(const SteadyCells&)>& take;
  };

  Plans plans_for(const Request& request) const;
  void solve_batch(const Job& job, Workers& workers, Batch& batch) const;
  bool solve_tile(const Job& job, Workers& workers, std::size_t first, std::size_t count) const;

  const StartingPoint& point_;
  int threads_;
  std::optional<LaneRoots> darkness_;
  LaneRoots start_;
  std::size_t cells_;
  std::size_t batch_size_;
  std::vector<std::size_t> order_;  ///< the first cell of each batch
  std::vector<Workers> workers_;    ///< by thread
};

}  // namespace retinasc
