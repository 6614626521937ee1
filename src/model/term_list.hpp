#pragma once

#include "model/term_request.hpp"

namespace vrbea {

/// The terms of one call. Throws an InputError for a term that is unknown or wrongly called.
Terms make_terms(std::string_view formula, const Call& call, const Network& network);

}  // namespace vrbea
