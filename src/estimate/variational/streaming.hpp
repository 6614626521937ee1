#pragma once

#include "estimate/problem.hpp"
#include "estimate/variational/class_model.hpp"

// Packed matrices on their way to and from files. `full` is a full matrix that they overwrite.

namespace vrbea::variational {

StreamedMatrix outgoing(ClassModel& model, const Buffer& packed, Buffer& full);
StreamedMatrix incoming(ClassModel& model, Buffer& packed, Buffer& full);

/// Hands mu to whoever asked for it in the problem's resources.
void deliver_mu(const Problem& problem, const NodeClasses& classes, ClassModel& model,
                const Buffer& mu);
/// The same from its logits.
void deliver_logits(const Problem& problem, const NodeClasses& classes, ClassModel& model,
                    const Buffer& z);

}  // namespace vrbea::variational
