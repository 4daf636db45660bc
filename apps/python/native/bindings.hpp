#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <csignal>

#include "nimby/algorithms/framework/registry.hpp"

/// The module `nimby._native`. It passes results as the command line's JSON, and the package beside it turns those
/// into typed objects.
namespace nimby::python {

namespace py = pybind11;

using Pair = std::pair<double, double>;

inline Pair pair_of(Point point) {
    return {point.x, point.y};
}

/// While it lives on the main thread, Ctrl-C asks the run to stop, and then goes on to Python's own handler.
class InterruptWatch {
public:
    InterruptWatch();
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;
    ~InterruptWatch();

    /// Null on other threads, which Ctrl-C does not stop in Python either.
    static const std::atomic<bool>* stop_request();

private:
    bool is_watching_ = false;
};

/// Runs `work` without the GIL. After Ctrl-C it raises KeyboardInterrupt.
template <class Work>
auto without_gil(const Work& work) {
    const InterruptWatch watch;
    const auto raise_signals = [] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    };
    try {
        auto result = [&] {
            const py::gil_scoped_release released;
            return work();
        }();
        raise_signals();
        return result;
    } catch (const std::runtime_error&) {
        raise_signals();
        throw;
    }
}

/// A registry that never changes, so that one thread may register something while another solves.
struct Known {
    Registry registry = default_registry();
};

void bind_registry(py::module_& module);
void bind_instances(py::module_& module);
void bind_methods(py::module_& module);

}  // namespace nimby::python
