#include "engine/numerics/rosenbrock.hpp"

namespace retinasc {
namespace rodas5p {
namespace {

// The coefficients are those of OrdinaryDiffEq.jl, for the form of the method that needs no product with the Jacobian.
constexpr std::size_t stages = Rosenbrock::stage_count;
using Row = std::array<double, stages>;

constexpr double gamma = 0.21193756319429014;
constexpr Row times{0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1};
constexpr Row drifts{gamma, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069};
/// Each later point, and the result, is the point before it plus that stage.
constexpr std::array<Row, 6> a{{
    {},
    {3},
    {2.849394379747939, 0.45842242204463923},
    {-6.954028509809101, 2.489845061869568, -10.358996098473584},
    {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
    {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946},
}};
constexpr std::array<Row, stages> c{{
    {},
    {-14.155112264123755},
    {-17.97296035885952, -2.859693295451294},
    {147.12150275711716, -1.41221402718213, 71.68940251302358},
    {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
    {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471},
    {30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623,
     -28.087943162872662},
    {37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002,
     -54.66780262877968, -9.48861652309627},
}};
constexpr std::array<Row, 3> bend_weights{{
    {25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204, 0.524948541321073,
     1.1241088310450404, 0.4272876194431874, -0.17202221070155493},
    {-9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796, 20.176138334709044,
     15.98066361424651, -6.789040303419874, -6.710236069923372},
    {11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643, -52.072871366152654,
     -59.78993625266729, -0.15582684282751913, 4.883087185713722},
}};

template <std::size_t... j>
void add_stages(const std::array<Vector, stages>& k, const Row& weights, double factor, Vector& total,
                std::index_sequence<j...> /*which*/) {
  const std::array from{k[j].data()...};
  const std::array scaled{factor * weights[j]...};
  double* to = total.data();
  const std::size_t size = total.size();
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i) to[i] += (... + (scaled[j] * from[j][i]));
}

/// Adds `factor` times a weighted sum of the first `count` stages to `total`. The sum is written out, as a loop within
/// the loop would keep the compiler from using vectors.
template <std::size_t count>
void add_stages(const std::array<Vector, stages>& k, const Row& weights, double factor, Vector& total) {
  add_stages(k, weights, factor, total, std::make_index_sequence<count>{});
}

}  // namespace
}  // namespace rodas5p

template <std::size_t stage>
void Rosenbrock::find_stages_from(const OdeCallback& ode, const Vector& x, double t, double dt) {
  Vector& k = stages_[stage];
  if constexpr (stage > 0) {
    if constexpr (stage < rodas5p::a.size())
      rodas5p::add_stages<stage>(stages_, rodas5p::a[stage], 1, point_ = x);
    else
#pragma omp simd
      for (std::size_t i = 0; i < x.size(); ++i) point_[i] += stages_[stage - 1][i];
    k.resize(x.size());
    ode(point_, k, t + rodas5p::times[stage] * dt);
    rodas5p::add_stages<stage>(stages_, rodas5p::c[stage], 1 / dt, k);
  }
  if constexpr (rodas5p::drifts[stage] != 0) {
    const double* drift = ode.system->drift().data();
#pragma omp simd
    for (std::size_t i = 0; i < x.size(); ++i) k[i] += rodas5p::drifts[stage] * dt * drift[i];
  }
  ode.system->solve(k);
  if constexpr (stage + 1 < stage_count) find_stages_from<stage + 1>(ode, x, t, dt);
}

// AVX2 does not bring FMA with it, so the wider vectors change no result.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
[[gnu::flatten, gnu::target_clones("avx2", "default")]]
#endif
void Rosenbrock::do_step(const OdeCallback& ode, const Vector& x, const Vector& f, double t, Vector& next,
                         Vector& next_f, double dt, Vector& error) {
  ode.linearise(x, t);
  ode.system->factor(1 / (rodas5p::gamma * dt));
  stages_[0] = f;
  find_stages_from<0>(ode, x, t, dt);
  error = stages_.back();
  for (std::size_t i = 0; i < x.size(); ++i) next[i] = point_[i] + error[i];
  for (std::size_t bend = 0; bend < bends_.size(); ++bend) {
    bends_[bend].assign(x.size(), 0);
    rodas5p::add_stages<stage_count>(stages_, rodas5p::bend_weights[bend], 1, bends_[bend]);
  }
  for (const double share : {0.25, 0.75}) add_interpolation_error(ode, share, x, next, t, dt, error);
  ode(next, next_f, t + dt);
}

// A stiff state lands on its slow course at the end of a step of any length, so the method's own estimate says nothing
// of the values inside. Their error is estimated from how far the interpolant is from solving the equations.
void Rosenbrock::add_interpolation_error(const OdeCallback& ode, double share, const Vector& x, const Vector& next,
                                         double t, double dt, Vector& error) {
  interpolate(share, x, next, point_);
  inside_.resize(x.size());
  ode(point_, inside_, t + share * dt);
  const std::array slopes{1 - 2 * share, share * (2 - 3 * share), share * share * (3 - 4 * share)};
  const double per_dt = 1 / dt;
#pragma omp simd
  for (std::size_t i = 0; i < x.size(); ++i)
    inside_[i] -=
        (next[i] - x[i] + slopes[0] * bends_[0][i] + slopes[1] * bends_[1][i] + slopes[2] * bends_[2][i]) * per_dt;
  ode.system->solve(inside_);
#pragma omp simd
  for (std::size_t i = 0; i < x.size(); ++i)
    error[i] = std::abs(inside_[i]) <= std::abs(error[i]) ? error[i] : inside_[i];
}

void Rosenbrock::interpolate(double share, const Vector& x, const Vector& next, Vector& result) const {
#pragma omp simd
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double bend = bends_[0][i] + share * (bends_[1][i] + share * bends_[2][i]);
    result[i] = x[i] + share * (next[i] - x[i] + (1 - share) * bend);
  }
}

}  // namespace retinasc
