#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace nimby::kernels {

/// The vector instructions that the kernels are compiled for, from the narrowest to the widest.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

/// The kernels use none that is wider than this. Tests lower it, to run each version that the processor can.
inline std::atomic<InstructionSet> instruction_set_limit = InstructionSet::avx512;

/// The widest that this processor has, within that limit.
inline InstructionSet instruction_set() {
    InstructionSet widest = InstructionSet::baseline;
#if defined(__x86_64__) || defined(__i386__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
        widest = InstructionSet::avx2;
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        widest = InstructionSet::avx512;
#endif
    return std::min(widest, instruction_set_limit.load(std::memory_order_relaxed));
}

}  // namespace nimby::kernels
