// The terms that sum a weight of each pair's shared partners.

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>

#include "model/terms/partner_term.hpp"
#include "network/levels.hpp"

namespace vrbea::terms {
namespace {

/// The type of partner, and the name `stem` with it. As in ergm 4.4, only the terms that begin with
/// a further d, or are given a type, show it.
std::pair<PartnerType, std::string> typed(const TermRequest& request, const std::string& stem) {
  constexpr std::array<std::string_view, 5> names{"OTP", "ITP", "OSP", "ISP", "RTP"};
  std::string name = request.has("type") ? request.text("type") : "OTP";
  for (char& letter : name)
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  const auto* found = std::ranges::find(names, name);
  if (found == names.end()) request.fail("needs OTP, ITP, OSP, ISP or RTP for 'type'");
  if (!request.space().type().directed) return {PartnerType::otp, stem};
  const bool shown = request.has("type") || request.name() != stem;
  return {static_cast<PartnerType>(found - names.begin()), shown ? stem + "." + name : stem};
}

Terms pairs_by_count(TermRequest& request, Pairs pairs, std::string_view stem) {
  request.bind({"d", "type"});
  const auto [type, name] = typed(request, fmt::format("{}{}", request.prefix(), stem));
  Terms made;
  for (const Node d : request.whole_numbers("d", 0)) {
    made.push_back(partner_term(request, {fmt::format("{}{}", name, d), pairs,
                                          [d](Node k) { return k == d ? 1 : 0; }, type}));
  }
  return made;
}

Terms geometrically_weighted(TermRequest& request, Pairs pairs, std::string_view stem) {
  request.bind({"decay", "fixed", "cutoff", "type", "!alpha"});
  const double decay = decay_of(request);
  const std::string own = fmt::format("gw{}{}", request.prefix(), stem);
  const auto [type, name] = typed(request, own);
  if (request.flag("fixed")) {
    return {partner_term(request, {fmt::format("{}.fixed.{}", name, name_in_r(decay)), pairs,
                                   geometric_weight(decay), type, decay})};
  }
  // ergm names the counts after the plain term, except those of gwdsp itself.
  const std::string counts = name.substr(request.name() == "gwdsp" && name == own ? 0 : 2);
  const NodeRange nodes = request.counted_nodes();
  const Node most = request.nodes() - (nodes.size() < request.nodes() ? nodes.size() : 2);
  Terms made;
  for (const CurvedPart& part : curved_parts(request, counts, most)) {
    made.push_back(partner_term(request, {part.derivative ? name + ".decay" : name, pairs,
                                          geometric_weight(decay), type, decay, part}));
  }
  return made;
}

Terms edges_with_a_partner(TermRequest& request, PartnerType type) {
  request.bind({"!attr", "!diff", "!levels"});
  return {partner_term(request,
                       {request.name(), Pairs::edges, [](Node k) { return k > 0 ? 1 : 0; }, type})};
}

}  // namespace

Terms esp(TermRequest& request) { return pairs_by_count(request, Pairs::edges, "esp"); }
Terms dsp(TermRequest& request) { return pairs_by_count(request, Pairs::all, "dsp"); }
Terms nsp(TermRequest& request) { return pairs_by_count(request, Pairs::non_edges, "nsp"); }

Terms gwesp(TermRequest& request) { return geometrically_weighted(request, Pairs::edges, "esp"); }
Terms gwdsp(TermRequest& request) { return geometrically_weighted(request, Pairs::all, "dsp"); }
Terms gwnsp(TermRequest& request) {
  return geometrically_weighted(request, Pairs::non_edges, "nsp");
}

Terms transitiveties(TermRequest& request) {
  return edges_with_a_partner(request, PartnerType::otp);
}
Terms cyclicalties(TermRequest& request) { return edges_with_a_partner(request, PartnerType::itp); }

}  // namespace vrbea::terms
