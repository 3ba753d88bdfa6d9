#include "engine/steady/anderson.hpp"

#include <cmath>

namespace retinasc {

template <class Real>
Anderson<Real>::Anderson(std::size_t size, int threads, double share)
    : chunks_{threads}, share_{share}, expected_{INFINITY} {
  for (Secant* secant : {&newest_, &last_, &older_}) {
    secant->step.resize(size);
    secant->change.resize(size);
  }
}

template <class Real>
void Anderson<Real>::forget_secants() {
  newest_.weight = last_.weight = older_.weight = 0;
  expected_ = INFINITY;
}

template <class Real>
void Anderson<Real>::restart() {
  forget_secants();
  has_stepped_ = false;
}

// Within a chunk, these work in the precision of the arrays, so that floats go twice as fast.

/// The inner products of the residual f, the last step p, the change q along it, and the two changes before that.
template <class Real>
Chunks::Totals Anderson<Real>::measure(std::span<const Real> residual) {
  return chunks_.reduce(residual.size(), [&](std::size_t first, std::size_t end) {
    // NOLINTNEXTLINE(readability-isolate-declaration)
    Real ff = 0, pp = 0, pq = 0, qq = 0, last_q = 0, older_q = 0, last_f = 0, older_f = 0;
#pragma omp simd reduction(+ : ff, pp, pq, qq, last_q, older_q, last_f, older_f)
    for (std::size_t i = first; i < end; ++i) {
      const Real f = residual[i];
      const Real p = newest_.step[i];
      const Real q = f - newest_.change[i];
      ff += f * f;
      pp += p * p;
      pq += p * q;
      qq += q * q;
      last_q += last_.change[i] * q;
      older_q += older_.change[i] * q;
      last_f += last_.change[i] * f;
      older_f += older_.change[i] * f;
    }
    return Chunks::Totals{ff, pp, pq, qq, last_f, older_f, last_q, older_q};
  });
}

/// Completes the newest secant, less so much of the others. Returns its p p, q q and q f.
template <class Real>
Chunks::Totals Anderson<Real>::orthogonalise(std::span<const Real> residual, double on_last, double on_older) {
  return chunks_.reduce(residual.size(), [&](std::size_t first, std::size_t end) {
    const auto a = static_cast<Real>(on_last);
    const auto b = static_cast<Real>(on_older);
    Real pp = 0;
    Real qq = 0;
    Real qf = 0;
#pragma omp simd reduction(+ : pp, qq, qf)
    for (std::size_t i = first; i < end; ++i) {
      const Real p = newest_.step[i] -= a * last_.step[i] + b * older_.step[i];
      const Real q = newest_.change[i] = residual[i] - newest_.change[i] - a * last_.change[i] - b * older_.change[i];
      pp += p * p;
      qq += q * q;
      qf += q * residual[i];
    }
    return Chunks::Totals{pp, qq, qf};
  });
}

/// Goes back by so much of each secant, and on by the share of the residual that is left. The oldest secant makes room.
template <class Real>
void Anderson<Real>::move(std::span<Real> residual, double of_newest, double of_last, double of_older) {
  expected_ = chunks_.reduce(residual.size(), [&](std::size_t first, std::size_t end) {
    const auto a = static_cast<Real>(of_newest);
    const auto b = static_cast<Real>(of_last);
    const auto c = static_cast<Real>(of_older);
    const auto share = static_cast<Real>(share_);
    Real squares = 0;
#pragma omp simd reduction(+ : squares)
    for (std::size_t i = first; i < end; ++i) {
      const Real left = residual[i] - a * newest_.change[i] - b * last_.change[i] - c * older_.change[i];
      const Real back = a * newest_.step[i] + b * last_.step[i] + c * older_.step[i];
      older_.change[i] = residual[i];
      older_.step[i] = residual[i] = share * left - back;
      squares += left * left;
    }
    return Chunks::Totals{squares};
  })[0];
  std::swap(older_, last_);
  std::swap(last_, newest_);
  has_stepped_ = true;
}

template <class Real>
double Anderson<Real>::step(std::span<Real> residual, bool is_near) {
  const auto [ff, pp, pq, qq, last_f, older_f, last_q, older_q] = measure(residual);
  if (has_stepped_ && is_near && pq < 0) {
    // A residual well above what was expected shows that the older secants no longer hold.
    if (ff > 2.25 * expected_) forget_secants();
    const Chunks::Totals own = orthogonalise(residual, last_q * last_.weight, older_q * older_.weight);
    if (own[1] > 1e-10 * qq && std::isnormal(own[1])) {
      newest_.weight = 1 / own[1];
      // This share amplifies no part of the residual that has been seen of late.
      share_ = std::min({1.0, 1.02 * share_, std::sqrt(own[0] / own[1])});
      move(residual, own[2] * newest_.weight, last_f * last_.weight, older_f * older_.weight);
      return std::sqrt(ff);
    }
  }
  if (has_stepped_) share_ = std::min(1.0, pq < 0 && qq > 0 ? -pq / qq : 2 * share_);
  move(residual, 0, 0, 0);
  forget_secants();
  return std::sqrt(ff);
}

template <class Real>
bool Anderson<Real>::retreat(std::span<Real> step) {
  for (std::size_t i = 0; i < step.size(); ++i) step[i] = -(newest_.step[i] /= 2);
  forget_secants();
  return has_stepped_;
}

template class Anderson<float>;
template class Anderson<double>;

}  // namespace retinasc
