#pragma once

#include <deque>

#include "engine/simulation/course_link.hpp"

namespace retinasc {

/// How a try of a stretch has gone.
struct StretchVerdict {
  enum class Kind { good, inexact, unsettled, broken };

  Kind kind = Kind::good;
  double error = 0;                  ///< over the tolerance
  int rounds = 0;                    ///< of the slowest loop, beyond those that a chain of its links would take
  double work = 0;                   ///< in field steps, roughly
  const CourseLink* link = nullptr;  ///< the one to blame
  MosaicPart* part = nullptr;        ///< the one that broke
};

/// Mosaics that feed each other through followed spatial stages, or one that is in no such loop. Its tries add to a
/// verdict.
class CoupledGroup {
 public:
  CoupledGroup(const std::vector<MosaicPart*>& parts, std::deque<CourseLink>& links, double tolerance);

  /// Whether a link is read before it is updated.
  bool closes_with(const CourseLink& link) const { return std::ranges::count(closing_, &link) > 0; }
  bool has_field_step() const { return has_field_step_; }

  /// Each mosaic solves its own equations under the courses that it reads, with its own steps. In a loop they go round,
  /// from a guess, until the courses no longer change.
  void relax(Ticks end, StretchVerdict& verdict) const;

  /// Returns the latest end that a field step can have.
  Ticks prepare_field_step() const;
  /// All the cells take one explicit step, and the spatial stages act between its stages.
  void try_field_step(Ticks end, StretchVerdict& verdict) const;

  void keep_stretch() const;

 private:
  /// A mosaic, and the links that begin there.
  struct Member {
    MosaicPart* part = nullptr;
    std::vector<CourseLink*> inner;  ///< that its own group reads
    std::vector<CourseLink*> outer;
    bool is_read_outside = false;  ///< its group
    bool reads_outside = false;
  };

  static bool update(const std::vector<CourseLink*>& links, StretchVerdict& verdict);
  void judge(const std::vector<CourseLink*>& links, StretchVerdict& verdict) const;

  std::vector<Member> members_;
  std::vector<const CourseLink*> closing_;
  double tolerance_;
  bool has_field_step_;
};

}  // namespace retinasc
