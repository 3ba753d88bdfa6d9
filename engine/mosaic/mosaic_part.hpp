#pragma once

#include "engine/cell/part.hpp"
#include "engine/mosaic/cell_array.hpp"
#include "engine/mosaic/start_sources.hpp"
#include "engine/numerics/agenda.hpp"

namespace retinasc {

/// The same equations in every cell of a mosaic.
///
/// Edges and ticks are only noted as time goes on. The cells go through all of them in one pass, when an input changes
/// or an output is read, so their states stay in registers for a whole frame.
class MosaicPart final : public Part {
 public:
  MosaicPart(Network stages, const Options& options, const Shape& shape, const std::vector<PortId>& outputs);

  const System& system() const override { return program_.system; }
  std::optional<std::string> warning() const override;

  void start(const std::vector<Frame>& inputs) override;
  /// What happens at `time` itself waits until it is needed, so that it sees the inputs of that instant.
  void advance(Ticks time) override;
  void set_input(std::size_t input, const Frame& value) override;
  /// A mosaic's own edges and ticks wait until it is read, so they need no one's attention.
  Ticks next_change() override { return never; }

  std::size_t plan_reading(const std::vector<std::size_t>& wanted) override;
  void read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) override;

 private:
  struct Output {
    PortId port;
    bool of_states_alone = false;  ///< so no edge or tick changes it at once
    std::optional<Frame> value;    ///< the present one
  };

  void take_start(const SteadyCells& cells) override;
  const Frame& present_value(std::size_t output);
  void note(tile::Action action, int index, double value = 0);
  void note_events();
  void note_instant(bool may_be_inside);
  void catch_up(double* output);
  void fill_in_cell(std::size_t cell);
  [[noreturn]] void fail_to_step(const tile::Failure& failure);

  CellProgram program_;
  CellArray cells_;
  std::vector<Output> shown_;  ///< by output
  std::vector<std::vector<std::size_t>> readings_;
  std::vector<Frame> inputs_;
  std::vector<StartSource> start_sources_;
  Vector values_;    ///< the uniform variables as of now, and scratch for one cell
  Vector uniforms_;  ///< as of the origin

  Agenda agenda_;
  std::vector<tile::Task> tasks_;
  Ticks origin_ = 0;  ///< up to where the cells have gone
  Ticks now_ = 0;
};

}  // namespace retinasc
