#include "nimby/algorithms/framework/registry.hpp"

#include "nimby/algorithms/maximin/sieve/sieve.hpp"

namespace nimby {

Registry default_registry() {
    Registry registry;
    registry.methods.add(sieve_method());
    return registry;
}

}  // namespace nimby
