#include "engine/rosenbrock.hpp"

namespace retinasc {
namespace {

// Hairer and Wanner, Solving Ordinary Differential Equations II, section VI.4.
namespace rodas {
using Row = std::array<double, 5>;
constexpr double gamma = 0.25;
constexpr std::array<double, 6> times{0, 0.386, 0.21, 0.63, 1, 1};
constexpr std::array<double, 6> drifts{0.25, -0.1043, 0.1035, -0.0362, 0, 0};
constexpr std::array<Row, 6> a{{
    {},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1},
}};
constexpr std::array<Row, 6> c{{
    {},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
    {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
}};
constexpr Row square{10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662};
constexpr Row cubic{-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872};
}  // namespace rodas

}  // namespace

void Rosenbrock::do_step(const Ode& ode, const Vector& x, const Vector& f, double t, Vector& next, Vector& next_f,
                         double dt, Vector& error) {
  const std::size_t size = x.size();
  for (Vector* vector : {&square_, &cubic_, &point_, &defect_}) vector->resize(size);
  const auto combined = [this](const rodas::Row& weights, std::size_t count, std::size_t i) {
    double sum = 0;
    for (std::size_t j = 0; j < count; ++j) sum += weights[j] * stages_[j][i];
    return sum;
  };

  ode.linearise(x, t);
  ode.equations->factor(1 / (rodas::gamma * dt));
  for (std::size_t s = 0; s < stages_.size(); ++s) {
    Vector& stage = stages_[s] = f;
    for (std::size_t i = 0; i < size; ++i) point_[i] = x[i] + combined(rodas::a[s], s, i);
    if (s > 0) ode(point_, stage, t + rodas::times[s] * dt);
    for (std::size_t i = 0; i < size; ++i)
      stage[i] += combined(rodas::c[s], s, i) / dt + dt * rodas::drifts[s] * ode.equations->drift()[i];
    ode.equations->solve(stage);
  }
  for (std::size_t i = 0; i < size; ++i) {
    error[i] = stages_.back()[i];
    next[i] = point_[i] + error[i];
    square_[i] = combined(rodas::square, 5, i);
    cubic_[i] = combined(rodas::cubic, 5, i);
  }
  add_interpolation_error(ode, x, t, next, dt, error);
  ode(next, next_f, t + dt);
}

// A stiff state lands on its slow course at the end of a step of any length, so the method's own estimate says nothing
// of the samples inside. The interpolant's defect does, though not at the midpoint, where its leading term vanishes.
void Rosenbrock::add_interpolation_error(const Ode& ode, const Vector& x, double t, const Vector& next, double dt,
                                         Vector& error) {
  for (const double share : {0.25, 0.75}) {
    interpolate(share, x, next, point_);
    ode(point_, defect_, t + share * dt);
    for (std::size_t i = 0; i < x.size(); ++i)
      defect_[i] -= (next[i] - x[i] + (1 - 2 * share) * square_[i] + share * (2 - 3 * share) * cubic_[i]) / dt;
    ode.equations->solve(defect_);
    for (std::size_t i = 0; i < x.size(); ++i)
      if (!(std::abs(defect_[i]) <= std::abs(error[i]))) error[i] = defect_[i];
  }
}

void Rosenbrock::interpolate(double share, const Vector& x, const Vector& next, Vector& result) const {
  for (std::size_t i = 0; i < x.size(); ++i)
    result[i] = x[i] + share * (next[i] - x[i] + (1 - share) * (square_[i] + share * cubic_[i]));
}

}  // namespace retinasc
