#pragma once

#include "nimby/apps/cli/command.hpp"
#include "nimby/apps/reports/scene.hpp"

namespace nimby::cli {

/// --output and --report.
Arguments publishing_arguments();

/// Writes the files that those two options ask for.
class Publisher {
public:
    /// Throws an InputError for a file that could not be written, before any work is spent.
    explicit Publisher(Invocation& call);

    /// Throws an InputError if an output would replace a file that was read. It also notes what the page will say
    /// about the input.
    void protect(const LoadedProblem& input);

    [[nodiscard]] bool is_wanted() const { return call_->has("--output") || call_->has("--report"); }

    /// Has the run's boxes recorded for the page, in the trace that `start_trace` began last.
    void watch(RunSettings& run);
    void start_trace(const std::string& method) { traces_.push_back({method}); }

    /// A page without a frontier gets one, if that takes only seconds.
    void publish(reports::Scene scene);

private:
    void refuse_to_replace(std::vector<std::string> taken) const;

    Invocation* call_;
    std::string title_;
    std::vector<std::string> sources_;
    std::vector<std::string> filters_;
    std::vector<reports::Trace> traces_;
};

}  // namespace nimby::cli
