#pragma once

#include <retinasc/engine/model.hpp>

namespace retinasc::models {

/// The time after a spike in which there is no other. It is kept by states, since a mosaic is far quicker at events
/// that have no delay.
class RefractoryTime {
 public:
  RefractoryTime(Model& m, Expr time)
      : time_{std::move(time)},
        free_{m.state("free", "1", "0 during the refractory time, and otherwise 1")},
        wait_{m.state("wait", "s", "what is left of the refractory time")} {
    m.rate(free_, 0);
    m.rate(wait_, free_ - 1);
    m.start_at(free_, 1);
    m.start_at(wait_, 0);
    m.event({"recovery", (1 - free_) * (wait_ <= 0), {{free_, 1}, {wait_, 0}}});
  }

  /// 1 when it is over, and otherwise 0.
  const Expr& free() const { return free_; }

  /// The same event, which also begins it.
  Model::Event begun_by(Model::Event event) const {
    event.assignments.insert(event.assignments.end(), {{free_, 0}, {wait_, time_}});
    return event;
  }

 private:
  Expr time_;
  Expr free_;
  Expr wait_;
};

}  // namespace retinasc::models
