#include "nimby/apps/studies/run_pool.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/version.hpp"

namespace nimby::studies {
namespace {

const std::string& processor() {
    static const std::string name = [] {
        std::ifstream facts("/proc/cpuinfo");
        for (std::string line; std::getline(facts, line);) {
            if (line.starts_with("model name"))
                return std::string(trim(std::string_view(line).substr(line.find(':') + 1)));
        }
        return std::string("unknown");
    }();
    return name;
}

/// The limit is on what the run adds to the program and the instance, which are already there.
void limit_memory(double megabytes) {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = std::min(
        limit.rlim_max, static_cast<rlim_t>(pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + megabytes * 1e6));
    setrlimit(RLIMIT_AS, &limit);
}

Json failure(std::string_view status, const std::string& error) {
    return Json::object({{"format", study_format}, {"status", status}, {"error", error}, {"value", {}}});
}

}  // namespace

RunPool::~RunPool() {
    for (const Child& child : children_) {
        kill(child.id, SIGKILL);
        waitpid(child.id, nullptr, 0);
    }
}

void RunPool::prepare(const Run& run) {
    const InstanceSpec& spec = study_->instances[run.instance];
    const std::pair wanted(run.instance, spec.generator.empty() ? 0 : run.seed);
    if (instance_ && loaded_ == wanted) return;
    instance_.reset();
    instance_ = spec.load(run.seed);
    loaded_ = wanted;
    instance_facts_ = summary_json(*instance_);
    instance_facts_.set("name", spec.family);
    instance_facts_.set("hash", fingerprint(*instance_));
    if (spec.is_in_outline) instance_facts_.set("outline", true);
    if (spec.generator.empty() && instance_facts_.at("hash").text() != spec.identity)
        refuse("{} has changed since the study began", printable(spec.input));
}

void RunPool::start(const Run& run) {
    prepare(run);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse("a run could not be started: {}", system_reason());
    const Descriptor writing(ends[1]);
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child == 0) perform(run, ends[1], parent);
    if (child < 0) {
        close(ends[0]);
        refuse("a run could not be started: {}", system_reason());
    }
    children_.emplace_back(child, ends[0], run, instance_facts_);
}

void RunPool::perform(const Run& run, int descriptor, int parent) const {
    // The run ends with its parent and only then: a Ctrl-C must not turn it into a recorded failure.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
    for (const int signal : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE}) std::signal(signal, SIG_DFL);
    prctl(PR_SET_DUMPABLE, 0);
    dup2(STDERR_FILENO, STDOUT_FILENO);  // What a method prints must not spoil --json.
    const Descriptor pipe(descriptor);
    const auto send = [&](const Json& json) {
        if (!pipe.write_all(json.dump() + '\n')) _exit(1);
    };
    try {
        limit_memory(study_->memory_limit);
        const auto [result, find_fault] = study_->kind->perform({*registry_,
                                                                 instance_.value(),
                                                                 study_->methods[run.method],
                                                                 study_->objective,
                                                                 {study_->time_limit, study_->threads, run.seed},
                                                                 study_->question});
        send(result);
        limit_memory(1e9);
        send(find_fault());
    } catch (const std::bad_alloc&) {
        limit_memory(1e9);
        send(failure("memory_limit", fmt::format("it needed more than {} MB", study_->memory_limit)));
    } catch (const InputError& error) {
        send(failure("refused", error.what()));
    } catch (const std::exception& error) {
        send(failure("crashed", error.what()));
    } catch (...) {
        send(failure("crashed", "it threw something that is no exception"));
    }
    _exit(0);
}

std::vector<std::string> RunPool::collect(int milliseconds) {
    std::vector<pollfd> waiting;
    for (const Child& child : children_) waiting.push_back({child.pipe.get(), POLLIN, 0});
    poll(waiting.data(), waiting.size(), milliseconds);
    std::vector<std::string> records;
    auto polled = waiting.begin();
    children_.remove_if([&](Child& child) {
        if ((polled++)->revents == 0) {
            // A method gets a little time to stop by itself, and the check of its answer gets time of its own.
            const double allowed =
                1.1 * study_->time_limit + 1.5 + (child.output.empty() ? 0 : 120 + study_->time_limit);
            if (child.clock.seconds() > allowed) child.was_killed = kill(child.id, SIGKILL) == 0;
            return false;
        }
        std::array<char, 16384> block{};
        const ssize_t count = read(child.pipe.get(), block.data(), block.size());
        child.output.append(block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        if (count != 0) return false;
        int status = 0;
        while (waitpid(child.id, &status, 0) < 0 && errno == EINTR) continue;
        records.push_back(record_of(child, status));
        return true;
    });
    return records;
}

std::string RunPool::record_of(const Child& child, int status) const {
    std::vector<std::string> lines = split(child.output, '\n');
    lines.pop_back();
    Json record;
    if (!lines.empty()) {
        record = Json::parse(lines[0]);
    } else if (child.was_killed) {
        record = failure("time_limit", "it ignored the time limit and was killed");
    } else {
        record = failure("crashed", WIFSIGNALED(status)
                                        ? strsignal(WTERMSIG(status))
                                        : fmt::format("it exited with the code {}", WEXITSTATUS(status)));
    }
    const Json verdict = lines.size() > 1 ? Json::parse(lines[1]) : Json();
    const MethodSpec& method = study_->methods[child.run->method];
    record.set("verified", verdict.is_text() && verdict.text().empty());
    if (verdict.is_text() && !verdict.text().empty()) record.set("fault", verdict);
    if (record.find("seconds") == nullptr) record.set("seconds", Json::object({{"solve", child.clock.seconds()}}));
    const Json facts =
        Json::object({{"id", child.run->id},
                      {"kind", study_->kind->name},
                      {"method", method.name},
                      {"label", method.label},
                      {"options", Json::object_of(study_->kind->options(*registry_, method).values())},
                      {"seed", child.run->seed},
                      {"instance", child.instance},
                      {"time_limit", study_->time_limit},
                      {"memory_limit", study_->memory_limit},
                      {"threads", study_->threads},
                      {"version", version()},
                      {"compiler", compiler()},
                      {"cpu", processor()}});
    for (const auto& [key, value] : facts.members()) record.set(key, value);
    return record.dump();
}

}  // namespace nimby::studies
