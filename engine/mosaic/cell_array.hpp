#pragma once

#include <retinasc/engine/frame.hpp>
#include <variant>

#include "engine/mosaic/kernel.hpp"
#include "engine/mosaic/lone_cells.hpp"

namespace retinasc {

/// The variables of every cell of a mosaic, and the kernel and threads that change them.
class CellArray {
 public:
  /// Compiles the program. It and the network must outlive the array.
  CellArray(const Network& network, const CellProgram& program, std::size_t cells, const Options& options);

  /// Why the interpreter serves; empty if it does not.
  const std::string& problem() const { return problem_; }
  std::size_t lanes() const { return kernel_.lanes; }

  /// Sets one of the stored variables in the cells from `first` on.
  void set(std::size_t variable, std::size_t first, std::span<const double> values);
  /// Copies one cell's stored variables to `values`, which has a place for each node of the program.
  void get(std::size_t cell, std::vector<double>& values) const;

  /// Takes every cell through the tasks. Returns the first tile that cannot meet the tolerance, if there is one.
  std::optional<tile::Failure> run(Ticks origin, std::span<const tile::Task> tasks, std::span<const double> uniforms,
                                   std::span<const double* const> frames, double* output);

  /// Why the first cell that failed while it went on alone did so, if any has.
  std::optional<LoneCells::Failure> lone_failure() const { return lone_cells_ ? lone_cells_->failure() : std::nullopt; }

 private:
  std::size_t place(std::size_t cell, std::size_t variable) const;

  const CellProgram& program_;
  std::size_t cells_;
  int threads_;
  Kernel kernel_;
  std::optional<LoneCells> lone_cells_;
  std::string problem_;
  std::variant<std::vector<double>, std::vector<float>> values_;
  std::size_t first_value_ = 0;  ///< where a cache line begins
  std::vector<StepControl> controls_;
};

}  // namespace retinasc
