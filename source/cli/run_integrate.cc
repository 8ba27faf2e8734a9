#include <ibim/quadrature/integrate.h>

#include "base/text.h"
#include "cli/job.h"
#include "io/files.h"
#include "io/results/outputs.h"
#include "quadrature/rule.h"

namespace ibim::cli {

template <int dim, int spacedim>
Result run_integrate(const Job<dim, spacedim> &job) {
  const Request &request = job.request;
  const std::vector<SurfaceFunction<spacedim>> integrands(request.integrands.begin(),
                                                          request.integrands.end());
  const Integrals<dim, spacedim> integrals =
      request.spacing ? integrate_each(job.fixed_grid(Resolution::for_integrals), integrands)
                      : integrate_each(job.geometry, integrands, job.options);

  for (const std::string &file : request.outputs)
    internal::write_integrands(file, integrals.quadrature, integrands);

  std::optional<unsigned int> n_cavities;
  if (request.input && internal::ending_of(*request.input) == ".pqr")
    n_cavities = integrals.quadrature.internal_rule()->n_cavities();

  const auto add_keys = [values = integrals.values, n_cavities](Json &json) {
    json["value"] = values[0];
    json["values"] = values;
    if (n_cavities)
      json["cavities"] = *n_cavities;
  };
  const auto add_lines = [values = integrals.values, n_cavities,
                          texts = request.integrands](const Lines &lines) {
    for (std::size_t k = 0; k < values.size(); ++k)
      lines.add(values.size() == 1 ? "integral" : "integral of " + texts[k],
                lines.number(values[k]));
    if (n_cavities)
      lines.add("cavities", std::to_string(*n_cavities));
  };
  return {integrals, dim, add_keys, add_lines};
}

template Result run_integrate(const Job<1, 2> &);
template Result run_integrate(const Job<1, 3> &);
template Result run_integrate(const Job<2, 3> &);

} // namespace ibim::cli
