#include "modules/scheduler/dormant_signal.hpp"

#include "modules/scheduler/systemc_kernel.hpp"

namespace retinasc {

void PublishedNumbers::rotate() {
  latest.swap(previous);
  ++count;
  delta = sc_core::sc_delta_count();
  time = sc_core::sc_time_stamp();
}

DormantSignal::~DormantSignal() { prepare_removal(*this); }

bool DormantSignal::sleep(std::shared_ptr<PublishedNumbers> numbers, std::size_t place) {
  numbers_ = std::move(numbers);
  place_ = place;
  return !awake_;
}

// To its readers the signal is constant: it has had these values all along.
void DormantSignal::wake() const {
  if (!awake_) const_cast<DormantSignal*>(this)->catch_up();  // NOLINT(cppcoreguidelines-pro-type-const-cast)
}

void DormantSignal::catch_up() {
  awake_ = true;
  if (!numbers_) return;
  PublishedNumbers& numbers = *numbers_;
  numbers.woken.push_back(place_);
  if (numbers.count == 0) return;
  if (numbers.count > 1) m_cur_val = numbers.previous[place_];
  m_new_val = numbers.latest[place_];
  const sc_dt::uint64 deltas_since = sc_core::sc_delta_count() - numbers.delta;
  if (deltas_since == 0) return request_update();
  if (deltas_since == 1 && numbers.time == sc_core::sc_time_stamp() && m_new_val != m_cur_val)
    m_change_stamp = simcontext()->change_stamp();
  m_cur_val = m_new_val;
}

const double& DormantSignal::read() const {
  wake();
  return sc_signal::read();
}

const double& DormantSignal::get_data_ref() const { return read(); }

bool DormantSignal::event() const {
  wake();
  return sc_signal::event();
}

const sc_core::sc_event& DormantSignal::value_changed_event() const {
  wake();
  return sc_signal::value_changed_event();
}

void DormantSignal::print(std::ostream& out) const {
  wake();
  sc_signal::print(out);
}

void DormantSignal::dump(std::ostream& out) const {
  wake();
  sc_signal::dump(out);
}

}  // namespace retinasc
