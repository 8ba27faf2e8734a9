#include <ibim/io/write_png.h>
#include <ibim/quadrature/integrate.h>

#include "base/text.h"
#include "cli/job.h"
#include "io/files.h"

namespace ibim::cli {
namespace {

template <int dim, int spacedim>
Integrals<dim, spacedim> integrals_of(const Job<dim, spacedim> &job,
                                      const std::vector<SurfaceFunction<spacedim>> &integrands) {
  if (!job.request.spacing)
    return integrate_each(job.geometry, integrands, job.options);

  const auto quadrature = job.fixed_grid(Resolution::for_integrals);
  Integrals<dim, spacedim> integrals{{}, {}, quadrature};
  for (const SurfaceFunction<spacedim> &integrand : integrands) {
    const Integral<dim, spacedim> integral = integrate(quadrature, integrand);
    static_cast<Report &>(integrals) = integral;
    integrals.values.push_back(integral.value);
  }
  return integrals;
}

} // namespace

template <int dim, int spacedim>
Result run_integrate(const Job<dim, spacedim> &job) {
  const Request &request = job.request;
  const std::vector<SurfaceFunction<spacedim>> integrands(request.integrands.begin(),
                                                          request.integrands.end());
  const Integrals<dim, spacedim> integrals = integrals_of(job, integrands);

  NamedFields fields;
  for (std::size_t k = 0; k < integrands.size() && !request.outputs.empty(); ++k)
    fields[k == 0 ? "integrand" : internal::concat("integrand_", k + 1)] =
        integrals.quadrature.values(integrands[k]);
  for (const std::string &file : request.outputs)
    internal::ending_of(file) == ".png" ? write_png(file, integrals.quadrature, fields["integrand"])
                                        : write_nodes(file, integrals.quadrature, fields);

  const auto add_keys = [values = integrals.values](Json &json) {
    json["value"] = values[0];
    json["values"] = values;
  };
  const auto add_lines = [values = integrals.values,
                          texts = request.integrands](const Lines &lines) {
    for (std::size_t k = 0; k < values.size(); ++k)
      lines.add(values.size() == 1 ? "integral" : "integral of " + texts[k],
                lines.number(values[k]));
  };
  return {integrals, dim, add_keys, add_lines};
}

template Result run_integrate(const Job<1, 2> &);
template Result run_integrate(const Job<1, 3> &);
template Result run_integrate(const Job<2, 3> &);

} // namespace ibim::cli
