#pragma once

#include "engine/mosaic/kernel.hpp"
#include "engine/mosaic/lone_cells.hpp"
#include "engine/spatial/field.hpp"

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

  /// The largest magnitude that a stored variable has in any cell.
  double largest(Node variable) const;

  /// The parts of a tile::Job that change from one to the next.
  struct Work {
    Ticks origin = 0;
    std::span<const tile::Task> tasks;
    std::span<const double> uniforms;
    std::span<const tile::Values> inputs;
    std::span<const tile::Values> outputs;
    bool on_trial = false;  ///< The cells stay as they are, unless `keep_trial` follows.
    int pass = -1;
    bool only_reads = false;  ///< The tasks change nothing.
  };

  /// Takes every cell through the tasks. Returns the first tile that cannot meet the tolerance, if there is one.
  std::optional<tile::Failure> run(const Work& work);
  void keep_trial();

  /// One of the program's measures, over the last run.
  double measure(std::size_t index) const { return measures_[index]; }

  /// Only a program with clocks has them.
  LoneCells& lone_cells() { return *lone_cells_; }
  /// Why the first cell that failed while it went on alone did so, if any has.
  std::optional<LoneCells::Failure> lone_failure() const { return lone_cells_ ? lone_cells_->failure() : std::nullopt; }

 private:
  struct Tiles {
    Plane values{{}, false};
    std::vector<tile::Control> controls;
  };

  std::size_t place(std::size_t cell, std::size_t variable) const { return variable * pitch_ + cell; }

  const CellProgram& program_;
  std::size_t cells_;
  std::size_t pitch_ = 0;
  int threads_;
  Kernel kernel_;
  std::optional<LoneCells> lone_cells_;
  std::string problem_;
  Tiles kept_;
  Tiles tried_;
  bool has_been_copied_ = false;
  bool are_alike_ = false;                              ///< The two differ in no more than what a field step changes.
  std::vector<std::optional<tile::Failure>> failures_;  ///< by batch of tiles
  std::vector<double> measures_;                        ///< by batch; in the end, the first holds those of all
};

}  // namespace retinasc
