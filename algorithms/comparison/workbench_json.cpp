#include "nimby/algorithms/comparison/workbench_json.hpp"

#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/stored/instance_json.hpp"

namespace nimby {

namespace {

Point on_plane(const Instance& instance, Point given) {
    return instance.geography() == nullptr || std::isnan(given.x) ? given : instance.geography()->to_plane(given);
}

/// The problem in which a result of nimby was found. One of format 1 says nothing of rules.
Problem problem_of(const Json& result, const Problem& problem, const RunControl& control) {
    if (!problem.has_only_buffers()) return problem;
    if (const Json* outline = result.find("outline"); outline != nullptr && outline->flag())
        return in_outline(problem, control);
    const Json* about = result.find("instance");
    const bool is_older = about != nullptr && about->is_object() && about->find("points") != nullptr &&
                          about->find("rules") == nullptr;
    return is_older && problem.has_format_1() ? stoppably(control, [&] { return problem.as_format_1(); })
                                              : problem;
}

}  // namespace

Json to_json(const BoundTable& table, const Problem& problem) {
    Json::Array bounds;
    for (const BoundTable::Column& column : table.columns) {
        bounds.push_back(Json::object({{"name", column.name},
                                       {"kind", column.kind == Bound::Kind::upper ? "upper" : "lower"},
                                       {"mean_gap", column.mean_gap},
                                       {"greatest_gap", column.greatest_gap},
                                       {"seconds", column.seconds},
                                       {"pruned", column.pruned},
                                       {"silent", column.silent},
                                       {"invalid", column.invalid}}));
    }
    Json::Array squares;
    for (const BoundTable::Row& row : table.rows) {
        Json values = Json::object();
        for (std::size_t k = 0; k < row.bounds.size(); ++k) values.set(table.columns[k].name, row.bounds[k]);
        squares.push_back(
            Json::object({{"box", row.box}, {"optimum", row.optimum}, {"bounds", std::move(values)}}));
    }
    return Json::object({{"format", result_format},
                         {"status", name_of(table.status)},
                         {"value", table.optimum},
                         {"instance", summary_json(problem)},
                         {"bounds", std::move(bounds)},
                         {"squares", std::move(squares)}});
}

Json to_json(const JudgedFrontier& frontier, const Problem& problem) {
    Json json = to_json(static_cast<const Frontier&>(frontier), problem);
    json.set("hypervolume", frontier.hypervolume);
    json.set("area_kept", frontier.area_kept);
    return json;
}

Json verify_as_given(const Problem& problem, const Candidate& claim, double tolerance, const RunControl& control) {
    const Instance& instance = problem.instance();
    Verdict verdict = verify(problem, {on_plane(instance, claim.location), claim.value}, tolerance, control);
    if (verdict.better) verdict.better->location = instance.as_given(verdict.better->location);
    const bool was_stopped = verdict.finding == Verdict::Finding::stopped;
    Json json = Json::object(
        {{"format", result_format},
         {"status", was_stopped ? name_of(control.status_or(Status::interrupted)) : name_of(verdict.finding)},
         {"verified", verdict.finding == Verdict::Finding::verified},
         {"message", verdict.explain(claim)},
         {"tolerance", tolerance},
         {"instance", summary_json(problem)},
         {"seconds", Json::object({{"verify", control.seconds()}})}});
    if (verdict.better)
        json.set("better",
                 Json::object({{"location", verdict.better->location}, {"value", verdict.better->value}}));
    return json;
}

Json verify_result(const Problem& problem, const Json& result, double tolerance, const RunControl& control) {
    const Claims claims = read_claims(result);
    const Problem asked = problem_of(result, problem, control);
    Json first = verify_as_given(asked, claims.sites.front(), tolerance, control);
    std::vector<Point> earlier;
    for (std::size_t k = 1; k < claims.sites.size() && first.at("verified").flag(); ++k) {
        earlier.push_back(on_plane(asked.instance(), claims.sites[k - 1].location));
        Json next = verify_as_given(asked.apart_from(earlier, claims.apart), claims.sites[k], tolerance, control);
        if (next.at("verified").flag()) continue;
        next.set("message", fmt::format("site {} of the shortlist: {}", k + 1, next.at("message").text()));
        next.set("instance", first.at("instance"));
        return next;
    }
    if (claims.sites.size() > 1 && first.at("verified").flag())
        first.set("message", first.at("message").text() + "; the rest of the shortlist holds too");
    first.set("seconds", Json::object({{"verify", control.seconds()}}));
    return first;
}

Json to_json(const Audit& audit, const std::string& bound) {
    Json json = Json::object({{"format", result_format},
                              {"bound", bound},
                              {"passed", !audit.counterexample},
                              {"complete", !stopped_early(audit.status)},
                              {"trials", audit.trials},
                              {"mean_gap", audit.mean_gap},
                              {"tight", audit.tight},
                              {"silent", audit.silent}});
    if (const auto& found = audit.counterexample) {
        json.set("counterexample", Json::object({{"bound", found->bound},
                                                 {"optimum", found->optimum.value},
                                                 {"location", found->optimum.location},
                                                 {"instance", to_json(found->instance)}}));
    }
    return json;
}

}  // namespace nimby
