// van Hateren's cone pigments. Their activity R is scaled so that, with no bleaching, it rests at the light in
// trolands.
#include <cmath>
#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {
namespace {

struct Opsin {
  Expr I;
  Expr tR;
  Expr R;
};

/// Declares what both pigments have. They were published for light from 1 td to `most_trolands`.
Opsin declare_opsin(Model& m, double most_trolands) {
  const Expr light = m.input("light", "1/s", "photoisomerisations, were no pigment bleached");
  const Expr per_troland = m.parameter("per_troland", 60, "1/s", positive, "the light that one troland gives");
  const Expr tR = m.parameter("tR", 3.4e-3, "s", positive, "lifetime of active pigment");
  m.published_range(light, per_troland, most_trolands * per_troland);
  m.typical_size(1);
  const Expr R = m.state("R", "1", "active pigment, in trolands", non_negative);
  m.output("active", R, "active pigment, in trolands");
  return {m.define("I", light / per_troland), tR, R};
}

}  // namespace

Model cone_opsin() {
  Model m = van_hateren2005_stage("cone_opsin", "A cone's active pigment, in light that bleaches next to none of it.");
  const auto [I, tR, R] = declare_opsin(m, 2000);
  m.rate(R, (I - R) / tR);
  return m;
}

Model bleaching_opsin() {
  Model m = van_hateren2007_stage("bleaching_opsin",
                                  "A cone's active pigment, which bleaches and is renewed at a limited rate.");
  const auto [I, tR, R] = declare_opsin(m, INFINITY);
  const Expr cN = m.parameter("cN", 4.1e-9, "1", non_negative, "the share of all pigment that one troland of R is");
  const Expr tB = m.parameter("tB", 25, "s", positive, "time constant of renewal, while little is bleached");
  const Expr KB = m.parameter("KB", 0.2, "1", positive, "the bleached share at which renewal has half its top rate");
  const Expr B = m.state("B", "1", "the share of pigment that is bleached", non_negative);
  m.rate(R, (I * (1 - B - cN * R) - R) / tR);
  m.rate(B, cN * R / tR - KB / tB * B / (B + KB));
  m.output("bleached", B, "the share of pigment that is bleached");
  return m;
}

}  // namespace retinasc::models
