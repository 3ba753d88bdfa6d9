#pragma once

#include "engine/mosaic/cell_program.hpp"
#include "engine/mosaic/tile_loop.hpp"
#include "engine/numerics/agenda.hpp"

namespace retinasc {

/// What the cells of a mosaic have yet to go through. Edges and ticks are only noted here as time goes on.
class TaskList {
 public:
  /// It begins at time 0. The program must outlive it.
  explicit TaskList(const CellProgram& program);

  /// Up to where the cells have gone, and up to where the list does.
  Ticks origin() const { return origin_; }
  Ticks now() const { return now_; }
  std::size_t size() const { return tasks_.size(); }
  bool has_had_edge() const { return has_had_edge_; }
  /// When the next edge or tick is due.
  Ticks next_instant() const { return agenda_.next(); }
  /// Whether it would leave the cells as they are.
  bool only_reads() const;
  bool empty() const { return tasks_.empty() && now_ == origin_; }

  /// Notes what happens before `time`, but stops short once it has `most` tasks. Returns whether it got there.
  bool advance(Ticks time, std::size_t most = SIZE_MAX);
  /// Notes the edges and ticks of the present instant, if they are still to come.
  void note_present();
  /// Whatever reads the states at an instant must come after the events of that instant.
  void note_events();
  void note(tile::Action action, int index, double value = 0);
  /// The same for an earlier time, in seconds after the origin, since when nothing has been noted.
  void note_at(double time, tile::Action action, int index);
  void set_uniform(Node variable, double value);

  /// Ends the list with a stop, so that the cells can go through it.
  std::span<const tile::Task> close();
  /// The uniform variables as of the origin.
  std::span<const double> uniforms() const { return uniforms_; }
  /// One of them as of now.
  double value_of(Node uniform) const { return values_[uniform]; }
  /// For when they have gone through it.
  void clear();

 private:
  void note_instant(bool may_be_inside);

  const CellProgram* program_;
  Agenda agenda_;
  std::vector<double> values_;
  std::vector<double> uniforms_;
  std::vector<tile::Task> tasks_;
  Ticks origin_ = 0;
  Ticks now_ = 0;
  bool has_had_edge_ = false;  ///< after time 0
};

}  // namespace retinasc
