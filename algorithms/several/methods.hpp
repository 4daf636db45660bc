#pragma once

#include "nimby/algorithms/framework/method.hpp"

namespace nimby {

/// The method `sieve`, which then hands problems with several facilities or with candidates to `several`.
Method with_several_facilities(Method sieve);
FrontierMethod with_several_facilities(FrontierMethod sieve);

Method candidate_mip_method();
Method drezner_kalczynski_salhi_method();

}  // namespace nimby
