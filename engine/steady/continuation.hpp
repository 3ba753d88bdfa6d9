#pragma once

#include <bit>

#include "engine/numerics/ode_system.hpp"

namespace retinasc {

/// Finds a root of some equations from any distance, by implicit Euler steps that grow until they are Newton's.
///
/// Each search leaves the root in the values, or else its first guess.
class Continuation {
 public:
  /// With `pinned`, states that have an initial value stay there. With `bounded`, all stay in their ranges.
  Continuation(OdeSystem& ode, double* values, bool pinned, bool bounded);

  /// Each step begins where the last ended. That finds the root to which a cell would go, and keeps what the equations
  /// conserve.
  bool follow_dynamics();
  /// One step, from a fixed point, is made ever longer. That also finds the root about which a loop oscillates.
  bool stretch_one_step();

 private:
  bool is_pinned(std::size_t i) const { return pinned_ && ode_.state(i).initial; }
  void guess(double fallback);
  void residual(const Vector& x, Vector& f) const;
  double relative_size(const Vector& change) const;
  bool is_steady();
  bool decays() const;
  bool has_run_away(double dt) const;
  double try_step(double dt);
  bool converge(double dt);
  bool solve_step(const Vector& origin, double dt);

  OdeSystem& ode_;
  double* values_;
  bool pinned_;
  bool bounded_;
  Vector x_, f_, next_, next_f_, step_, defect_;
};

/// Tries each search in turn. Returns a state that never comes to rest and has no initial value, if there is one.
const System::State* settle_from_afar(OdeSystem& loop, double* values);

// Newton's method alone serves where there is a root for nearby values.

inline constexpr int most_newton_steps = 8;
inline constexpr std::size_t most_nearby_roots = 100'000;

/// Whether a step that led to `value` is so short that the next, which would be its square, is not needed.
inline bool is_last_newton_step(const System::State& state, double value, double change) {
  return std::abs(change) <= 1e-7 * (std::abs(value) + (state.typical_size ? 1e-6 : 1e-24));
}

/// Adds the sign, the exponent and three bits of a value to a key, which nearby values then share.
inline std::uint64_t with_leading_bits(std::uint64_t key, double value) {
  return key * 1000003 + (std::bit_cast<std::uint64_t>(value) >> 49);
}

}  // namespace retinasc
