#include "report/gof_parts.hpp"

#include <array>

#include "study/summary.hpp"

namespace vrbea::report {
namespace {

constexpr std::array all_parts{
    GofPart{"degree", "Degree", "degree", "nodes", &GoodnessOfFit::degree},
    GofPart{"idegree", "In-degree", "degree", "nodes", &GoodnessOfFit::in_degree},
    GofPart{"odegree", "Out-degree", "degree", "nodes", &GoodnessOfFit::out_degree},
    GofPart{"b1degree", "Degree in mode 1", "degree", "nodes", &GoodnessOfFit::first_mode_degree},
    GofPart{"b2degree", "Degree in mode 2", "degree", "nodes", &GoodnessOfFit::second_mode_degree},
    GofPart{"esp", "Edgewise shared partners", "partners", "edges", &GoodnessOfFit::partners},
    GofPart{"dsp", "Dyadwise shared partners", "partners", "pairs",
            &GoodnessOfFit::dyadwise_partners},
    GofPart{"triadcensus", "Triad census", "triad", "", &GoodnessOfFit::triads},
    GofPart{"distance", "Geodesic distance", "distance", "dyads", &GoodnessOfFit::distance},
    GofPart{"model", "Model statistics", "term", "", &GoodnessOfFit::statistics}};

}  // namespace

std::vector<GofPart> parts_of(const GoodnessOfFit& gof) {
  std::vector<GofPart> parts(all_parts.begin(), all_parts.end());
  std::erase_if(parts, [&](const GofPart& part) { return (gof.*part.rows).empty(); });
  return parts;
}

std::vector<double> five_numbers(const Comparison& row) {
  std::vector<double> five;
  for (const double share : {0.025, 0.25, 0.5, 0.75, 0.975})
    five.push_back(study::quantile(row.simulated, share));
  return five;
}

}  // namespace vrbea::report
