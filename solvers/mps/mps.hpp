#pragma once

#include <string>
#include <string_view>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::lp {

/// Reads a model in fixed or free MPS. Throws an InputError that gives the line and the cause.
///
/// A right-hand side on the objective row is minus its constant. An integer column without bounds is at least 0
/// and has no upper bound. A negative upper bound on a column with no lower one makes that minus infinity.
Model read_mps(std::string_view text);

/// The model as MPS in which every number reads back exactly. Fields sit in the fixed format's columns where they
/// fit. A maximisation is written as the minimisation of the negated objective, because not every solver reads
/// OBJSENSE, unless `keeps_sense`.
std::string to_mps(const Model& model, bool keeps_sense = false);

}  // namespace nimby::lp
