#pragma once

#include "engine/mosaic/mosaic_part.hpp"
#include "engine/simulation/course_plan.hpp"

namespace retinasc {

/// A spatial stage that is followed through time: its course, where that comes from, who reads it, and how good it is.
class CourseLink {
 public:
  /// A followed output of a mosaic, on its way through `upstream` if there is one.
  struct Source {
    MosaicPart* part = nullptr;
    std::size_t followed = 0;
    const CourseLink* upstream = nullptr;
  };

  struct Reader {
    Part* part = nullptr;
    MosaicPart* mosaic = nullptr;  ///< the same, unless it is the single cells
    std::size_t course = 0;        ///< among those of its system
    bool is_watched = false;       ///< by single cells, an event or a delay, which need its value at every instant
    bool passes_on = false;        ///< into a followed output, which needs its values at the points
  };

  /// The filter must outlive it.
  CourseLink(std::size_t stage, SpatialFilter& filter, const Source& source, int threads)
      : stage_{stage},
        filter_{filter},
        source_{source},
        course_{filter.shape(), filter.single()},
        threads_{threads},
        roughness_{roughness_of(source.part->system(), source.part->followed_port(source.followed))} {}

  std::size_t stage() const { return stage_; }
  const Source& source() const { return source_; }
  const Roughness& roughness() const { return roughness_; }
  const std::vector<Reader>& readers() const { return readers_; }
  void add_reader(const Reader& reader) { readers_.push_back(reader); }

  /// Lets them know that its terms have changed.
  void tell_readers();

  /// Begins anew from `value`, after a jump.
  void restart(const Field& value);
  /// It begins where the last did, unless `go_on` came between. A course that is read before its update needs a guess.
  void begin_stretch(Ticks length, bool needs_guess);
  /// Makes the next guess a constant.
  void distrust() { is_trusted_ = false; }
  /// Finds it from the source's last try. False if it is not finite.
  bool update();
  /// For a field step: puts the end of the source's course in one term.
  void update_term(std::size_t term);
  /// The stretch has been kept.
  void go_on();

  // These are shares of what they act on, for comparing with the tolerance.

  /// The effect of the last update's change.
  double change() const;
  /// The effect of how far the polynomial is from the signal.
  double error() const;

 private:
  double size() const;
  double weight(bool at_points) const;

  std::size_t stage_;
  SpatialFilter& filter_;
  Source source_;
  CourseField course_;
  int threads_;
  Roughness roughness_;
  std::vector<Reader> readers_;
  Ticks length_ = 0;      ///< of the stretch that the course is for; 0 while it is constant
  bool is_past_ = false;  ///< That stretch has been kept.
  bool is_trusted_ = true;
  MosaicPart::CourseCheck check_;
  double size_at_start_ = 0;
  double peak_ = 0;
};

}  // namespace retinasc
