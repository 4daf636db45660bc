#pragma once

// The public interface of nimby, installed as <nimby/nimby.hpp>. These headers and those that they include are
// installed and keep working from release to release. All others are internal.

#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/algorithms/decision/dialogue.hpp"
#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/algorithms/verify/verify_sites.hpp"
#include "nimby/apps/cli/command_line.hpp"
#include "nimby/apps/reports/scene.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/model/knees.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/stored/frontier_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/version.hpp"
#include "nimby/lib/text/region_text.hpp"
#include "nimby/solvers/lp/simplex.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"
#include "nimby/solvers/mps/mps.hpp"
