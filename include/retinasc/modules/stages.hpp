#pragma once

#include <retinasc/models/models.hpp>
#include <retinasc/modules/stage.hpp>

// The built-in stages, to wire by hand:
//
//     retinasc::Calcium calcium{"calcium", {{"kappa", "30 /s"}}};
//     calcium.cgmp(cgmp_signal);
//     calcium.ca(ca_signal);
//
// Signals carry the unit of the port that drives them. `retinasc describe TYPE` lists the units and the parameters.
namespace retinasc {

struct Constant : StageOf<models::constant> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Flash : StageOf<models::flash> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct FlashTrain : StageOf<models::flash_train> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Square : StageOf<models::square> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Step : StageOf<models::step> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Sine : StageOf<models::sine> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Gaussian : StageOf<models::gaussian> {
  using StageOf::StageOf;
  Out& out = output("out");
};

struct Sum : StageOf<models::sum> {
  using StageOf::StageOf;
  In& a = input("a");
  In& b = input("b");
  Out& out = output("out");
};

struct Product : StageOf<models::product> {
  using StageOf::StageOf;
  In& in = input("in");
  In& factor = input("factor");
  Out& out = output("out");
};

struct Gain : StageOf<models::gain> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct Delay : StageOf<models::delay> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct IntegrateAndFire : StageOf<models::integrate_and_fire> {
  using StageOf::StageOf;
  In& drive = input("drive");
  Out& potential = output("potential");
  Out& spikes = output("spikes");

  const sc_core::sc_event& spike_event() { return event("spike"); }
};

/// A spatial stage from frames to frames.
template <auto build>
struct SpatialStageOf : StageOf<build> {
  explicit SpatialStageOf(const sc_core::sc_module_name& name, const Parameters& parameters = {})
      : StageOf<build>{name, parameters, {{"in"}, {"out"}}} {}
  Stage::FrameIn& in = this->frame_input("in");
  Stage::FrameOut& out = this->frame_output("out");
};

using Mix = SpatialStageOf<models::mix>;
using Resample = SpatialStageOf<models::resample>;

struct PoissonSpikes : StageOf<models::poisson_spikes> {
  using StageOf::StageOf;
  In& rate = input("rate");
  Out& spikes = output("spikes");

  const sc_core::sc_event& spike_event() { return event("spike"); }
};

struct EventPixel : StageOf<models::event_pixel> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& level = output("level");
  Out& events = output("events");
};

struct ShuntedBipolar : StageOf<models::shunted_bipolar> {
  using StageOf::StageOf;
  In& in = input("in");
  In& shunt = input("shunt");
  Out& out = output("out");
  Out& feedback = output("feedback");
};

struct GanglionRectifier : StageOf<models::ganglion_rectifier> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& drive = output("drive");
};

struct Rhodopsin : StageOf<models::rhodopsin> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& active = output("active");
};

struct Pde : StageOf<models::pde> {
  using StageOf::StageOf;
  In& rhodopsin = input("rhodopsin");
  Out& active = output("active");
  Out& beta = output("beta");
};

struct Cgmp : StageOf<models::cgmp> {
  using StageOf::StageOf;
  In& alpha = input("alpha");
  In& beta = input("beta");
  Out& cgmp = output("cgmp");
};

struct Calcium : StageOf<models::calcium> {
  using StageOf::StageOf;
  In& cgmp = input("cgmp");
  Out& ca = output("ca");
};

struct Cyclase : StageOf<models::cyclase> {
  using StageOf::StageOf;
  In& ca = input("ca");
  Out& alpha = output("alpha");
};

struct Photocurrent : StageOf<models::photocurrent> {
  using StageOf::StageOf;
  In& cgmp = input("cgmp");
  Out& current = output("current");
  Out& response = output("response");
};

struct CalciumLikelihood : StageOf<models::calcium_likelihood> {
  using StageOf::StageOf;
  In& beta = input("beta");
  Out& ratio = output("ratio");
};

struct HmmObserver : StageOf<models::hmm_observer> {
  using StageOf::StageOf;
  In& likelihood = input("likelihood");
  Out& odds = output("odds");
  Out& probability = output("probability");
};

struct BipolarFilter : StageOf<models::bipolar_filter> {
  using StageOf::StageOf;
  In& current = input("current");
  Out& voltage = output("voltage");
};

struct Telegraph : StageOf<models::telegraph> {
  using StageOf::StageOf;
  Out& out = output("out");
  Out& lit = output("lit");
};

struct SlowFeedback : StageOf<models::slow_feedback> {
  using StageOf::StageOf;
  In& cgmp = input("cgmp");
  In& ca = input("ca");
  Out& out = output("out");
};

struct InstantPde : StageOf<models::instant_pde> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& beta = output("beta");
};

struct GcapCyclase : StageOf<models::gcap_cyclase> {
  using StageOf::StageOf;
  In& ca = input("ca");
  Out& alpha = output("alpha");
  Out& bound = output("bound");
};

struct ConePigment : StageOf<models::cone_pigment> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& activity = output("activity");
  Out& bleached = output("bleached");
};

struct ConePigmentReduced : StageOf<models::cone_pigment_reduced> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& activity = output("activity");
  Out& bleached = output("bleached");
};

struct RetinoidCycle : StageOf<models::retinoid_cycle> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& ready = output("ready");
};

struct ConeOpsin : StageOf<models::cone_opsin> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& active = output("active");
};

struct BleachingOpsin : StageOf<models::bleaching_opsin> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& active = output("active");
  Out& bleached = output("bleached");
};

struct HydrolysisLimit : StageOf<models::hydrolysis_limit> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& beta = output("beta");
};

struct ConeInnerSegment : StageOf<models::cone_inner_segment> {
  using StageOf::StageOf;
  In& X = input("X");
  Out& voltage = output("voltage");
};

struct ConeSynapse : StageOf<models::cone_synapse> {
  using StageOf::StageOf;
  In& cone = input("cone");
  In& horizontal = input("horizontal");
  Out& release = output("release");
  Out& aI = output("aI");
};

struct TorreRhodopsin : StageOf<models::torre_rhodopsin> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& active = output("active");
};

struct TorrePde : StageOf<models::torre_pde> {
  using StageOf::StageOf;
  In& rhodopsin = input("rhodopsin");
  Out& beta = output("beta");
};

struct TorreChannels : StageOf<models::torre_channels> {
  using StageOf::StageOf;
  In& cgmp = input("cgmp");
  Out& current = output("current");
};

struct TorreCalcium : StageOf<models::torre_calcium> {
  using StageOf::StageOf;
  In& current = input("current");
  Out& ca = output("ca");
};

struct RodInnerSegment : StageOf<models::rod_inner_segment> {
  using StageOf::StageOf;
  In& channels = input("channels");
  Out& voltage = output("voltage");
  Out& current = output("current");
  Out& ca = output("ca");
};

struct ErgAWave : StageOf<models::erg_a_wave> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& voltage = output("voltage");
  Out& unfiltered = output("unfiltered");
};

struct VariableLowPass : StageOf<models::variable_low_pass> {
  using StageOf::StageOf;
  In& in = input("in");
  In& factor = input("factor");
  Out& out = output("out");
};

struct PhotonNoise : StageOf<models::photon_noise> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& out = output("out");
  Out& count = output("count");
};

struct NoisyRhodopsin : StageOf<models::noisy_rhodopsin> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& active = output("active");
};

struct NoisyPde : StageOf<models::noisy_pde> {
  using StageOf::StageOf;
  In& rhodopsin = input("rhodopsin");
  Out& active = output("active");
  Out& beta = output("beta");
  Out& spontaneous = output("spontaneous");
};

struct PoissonLikelihood : StageOf<models::poisson_likelihood> {
  using StageOf::StageOf;
  In& count = input("count");
  Out& ratio = output("ratio");
};

struct LinearRod : StageOf<models::linear_rod> {
  using StageOf::StageOf;
  In& light = input("light");
  Out& response = output("response");
};

struct RodMembrane : StageOf<models::rod_membrane> {
  using StageOf::StageOf;
  In& current = input("current");
  Out& voltage = output("voltage");
};

struct LightEstimator : StageOf<models::light_estimator> {
  using StageOf::StageOf;
  In& voltage = input("voltage");
  Out& estimate = output("estimate");
};

struct LowPass : StageOf<models::low_pass> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct LeadLag : StageOf<models::lead_lag> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct Biquad : StageOf<models::biquad> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct FractionalIntegral : StageOf<models::fractional_integral> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

}  // namespace retinasc
