#pragma once

#include "nimby/apps/reports/scene.hpp"

/// The question that each kind of answer is for, and what it proves, in sentences for a reader who knows no
/// location theory. They claim no more than the answer's status does.
namespace nimby::reports {

Account account_of(const Result& result, const Problem& problem);
Account account_of(const Frontier& frontier, const Problem& problem);
Account account_of(const Land& land, const Problem& problem);
Account account_of(const ProjectResult& result, const Problem& problem);
Account account_of(const Dialogue& dialogue);
Account account_of(const std::vector<Entrant>& entrants);
Account account_of(const std::vector<BasicEntrant<JudgedFrontier>>& entrants);

}  // namespace nimby::reports
