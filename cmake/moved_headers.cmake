# Released headers that have moved, as OLD=NEW. Each gets a forwarding header under its old path, in the build tree
# and in the installed package alike.
set(nimby_moved_headers
    algorithms/bounds/bound_set.hpp=algorithms/framework/bound_set.hpp
    algorithms/decision/landscape.hpp=algorithms/decision/prepared_regions.hpp
    algorithms/formulations/maximin_mip.hpp=algorithms/models/maximin_mip.hpp
    algorithms/formulations/site_model.hpp=algorithms/models/site_model.hpp
    algorithms/workbench/audit.hpp=algorithms/comparison/audit.hpp
    algorithms/workbench/bound_table.hpp=algorithms/comparison/bound_table.hpp
    algorithms/workbench/compare.hpp=algorithms/comparison/compare.hpp
    algorithms/workbench/workbench_json.hpp=algorithms/comparison/workbench_json.hpp
    lib/io/frontier_json.hpp=lib/stored/frontier_json.hpp
    lib/io/instance_json.hpp=lib/stored/instance_json.hpp
    lib/io/json.hpp=lib/text/json.hpp
    lib/io/load.hpp=lib/load/load.hpp
    lib/io/point_source.hpp=lib/tables/point_source.hpp
    lib/io/region_text.hpp=lib/text/region_text.hpp
    lib/io/result_json.hpp=lib/stored/result_json.hpp)

# A folder of forwarding headers for those that were in the layer (lib, algorithms, ...), on the target's include path.
function(nimby_forward_headers target layer)
  set(root ${PROJECT_BINARY_DIR}/forwarding/${layer})
  foreach(move IN LISTS nimby_moved_headers)
    if(move MATCHES "^(${layer}/.+)=(.+)$")
      file(CONFIGURE OUTPUT ${root}/nimby/${CMAKE_MATCH_1} CONTENT "#pragma once\n#include \"nimby/${CMAKE_MATCH_2}\"\n")
      target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${root}>)
    endif()
  endforeach()
endfunction()
