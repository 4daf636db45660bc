#pragma once

#include <string>
#include <string_view>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::lp {

/// Reads a model in fixed or free MPS. Throws an InputError that gives the line and the cause.
///
/// A right-hand side on the objective row is minus its constant. An integer column without bounds is at least 0
/// and has no upper bound. A negative upper bound on a column with no lower one makes that minus infinity.
/// A blank name of a column or a set stands for the one on the line before, as in GLPK.
Model read_mps(std::string_view text);

/// The same, with a warning for each part of the file that is left out: a second objective, or a second set of
/// right-hand sides, ranges or bounds.
Model read_mps(std::string_view text, std::vector<std::string>& warnings);

/// The model as MPS in which every number reads back exactly. Fields sit in the fixed format's columns where they
/// fit. A maximisation is written as the minimisation of the negated objective, because not every solver reads
/// OBJSENSE, unless `keeps_sense`.
std::string to_mps(const Model& model, bool keeps_sense = false);

}  // namespace nimby::lp
