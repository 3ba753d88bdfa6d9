#pragma once

#include <memory>
#include <retinasc/engine/frame.hpp>

namespace retinasc {

/// A float or a double for each cell, in the order of a Frame. They begin at 0 and on a cache line, and vector code may
/// read a little past their end.
class Plane {
 public:
  Plane(const Shape& shape, bool single);

  const Shape& shape() const { return shape_; }
  bool single() const { return single_; }
  void* data() { return first_; }
  const void* data() const { return first_; }

  double operator[](std::size_t cell) const {
    return single_ ? static_cast<const float*>(data())[cell] : static_cast<const double*>(data())[cell];
  }

  void fill(double value);
  /// `other` must have its shape and its precision.
  void assign(const Plane& other);

 private:
  struct Free {
    void operator()(void* bytes) const;
  };

  Shape shape_;
  bool single_;
  std::unique_ptr<void, Free> bytes_;
  void* first_ = nullptr;
};

/// What passes between the stages of a run: a Frame, or a Plane that no longer changes. Copies share their values.
class Field {
 public:
  Field(Frame frame = {}) : frame_{std::move(frame)} {}
  explicit Field(std::shared_ptr<const Plane> plane) : plane_{std::move(plane)} {}

  const Shape& shape() const { return plane_ ? plane_->shape() : frame_.shape(); }
  bool single() const { return plane_ && plane_->single(); }
  const void* data() const { return plane_ ? plane_->data() : frame_.values().data(); }
  /// Null for a Frame.
  const Plane* plane() const { return plane_.get(); }

  /// A scalar has its value everywhere.
  double operator[](std::size_t cell) const {
    return plane_ ? (*plane_)[shape().is_mosaic() ? cell : 0] : frame_[cell];
  }

  Frame frame() const;
  /// `to` must have its shape.
  void copy_to(Plane& to) const;

  /// As for frames.
  bool operator==(const Field&) const = default;

 private:
  Frame frame_;
  std::shared_ptr<const Plane> plane_;
};

/// Hands out planes of one kind, and takes each back once no Field holds it. So a run soon stops allocating.
class PlanePool {
 public:
  PlanePool(const Shape& shape, bool single) : shape_{shape}, single_{single} {}

  std::shared_ptr<Plane> take();

 private:
  Shape shape_;
  bool single_;
  std::vector<std::shared_ptr<Plane>> planes_;
};

}  // namespace retinasc
