#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/text/json.hpp"

/// The members `layers` and `rules` of an instance file of format 2.
namespace nimby {

void write_layers_json(Json& file, const Problem& problem);

/// Throws an InputError that names the layer or the rule.
void read_layers_json(const Json& file, std::vector<Layer::Contents>& layers, std::vector<Rule>& rules);

}  // namespace nimby
