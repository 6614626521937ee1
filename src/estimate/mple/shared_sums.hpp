#pragma once

#include <functional>

#include "estimate/logistic.hpp"
#include "sample/workers.hpp"

namespace vrbea {

/// Gives the sums over one of so many stripes of the rows. Of the information, the upper half will
/// do.
using StripeSums = std::function<DesignSums(int stripe, int stripes)>;

/// One pass over `rows` rows at `theta`. The stripes depend on that number alone, so sums round
/// alike on any workers. A long pass is dealt over the ranks, in steps of the journal. Collective.
DesignSums shared_sums(const Workers& workers, int pass, const Vector& theta, double rows,
                       const StripeSums& sums_of);

}  // namespace vrbea
