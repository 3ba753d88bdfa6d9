#pragma once

#include <memory>
#include <systemc>
#include <vector>

namespace retinasc {

/// The values of some signals, as they were last published together.
struct PublishedNumbers {
  /// Publishes, in the present delta cycle, the new values that have been put in the place of `previous`.
  void rotate();

  std::vector<double> latest, previous;
  std::size_t count = 0;  ///< of the publications so far
  sc_dt::uint64 delta = 0;
  sc_core::sc_time time;
  std::vector<std::size_t> woken;  ///< the places of the signals that must be written
};

/// A signal inside a pipeline's module. A user may find it by its name, or read it through a stage's port, but hardly
/// ever does, and writing it takes longer than solving the stage.
///
/// So it is not written until someone first looks at it. It then takes the value, and any pending update, that it would
/// have had. From there on it is an ordinary signal.
class DormantSignal final : public sc_core::sc_signal<double> {
 public:
  explicit DormantSignal(const char* name) : sc_signal{name} {}
  ~DormantSignal() override;

  /// Tells it where to find its value. False if someone has looked at it already, so that it must be written.
  bool sleep(std::shared_ptr<PublishedNumbers> numbers, std::size_t place);

  const double& read() const override;
  const double& get_data_ref() const override;
  bool event() const override;
  const sc_core::sc_event& value_changed_event() const override;
  void print(std::ostream& out) const override;
  void dump(std::ostream& out) const override;

 private:
  void wake() const;
  void catch_up();

  std::shared_ptr<PublishedNumbers> numbers_;
  std::size_t place_ = 0;
  bool awake_ = false;
};

}  // namespace retinasc
