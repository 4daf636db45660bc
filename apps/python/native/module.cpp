#include "nimby/apps/python/native/bindings.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/version.hpp"

namespace nimby::python {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<bool> is_interrupted = false;
struct sigaction python_action{};

void on_interrupt(int signal) {
    is_interrupted = true;
    python_action.sa_handler(signal);
}

bool is_main_thread() {
    const py::module_ threading = py::module_::import("threading");
    return threading.attr("current_thread")().is(threading.attr("main_thread")());
}

}  // namespace

InterruptWatch::InterruptWatch() {
    if (!is_main_thread()) return;
    struct sigaction action{};
    sigaction(SIGINT, nullptr, &action);
    // A bound written in Python may call nimby while a run is being watched.
    if (action.sa_handler == on_interrupt) return;
    is_interrupted = false;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN || (action.sa_flags & SA_SIGINFO) != 0)
        return;
    python_action = action;
    action.sa_handler = on_interrupt;
    is_watching_ = sigaction(SIGINT, &action, nullptr) == 0;
}

InterruptWatch::~InterruptWatch() {
    if (is_watching_) sigaction(SIGINT, &python_action, nullptr);
}

const std::atomic<bool>* InterruptWatch::stop_request() {
    return is_main_thread() ? &is_interrupted : nullptr;
}

}  // namespace nimby::python

PYBIND11_MODULE(_native, module) {
    pybind11::register_exception<nimby::InputError>(module, "InputError", PyExc_ValueError);
    module.attr("version") = std::string(nimby::version());
    nimby::python::bind_registry(module);
    nimby::python::bind_instances(module);
    nimby::python::bind_methods(module);
}
