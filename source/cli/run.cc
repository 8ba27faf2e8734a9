#include "cli/run.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "cli/commands.h"
#include "parallel/communicator.h"

#include <deal.II/base/multithread_info.h>

#include <chrono>
#include <sstream>

namespace ibim::cli {
namespace {

enum Status { done = 0, internal_error = 1, bad_input = 2, out_of_reach = 3 };

/// One line on a terminal, overwritten as the work goes on, and wiped at its end.
class ProgressLine {
public:
  explicit ProgressLine(std::ostream *terminal) : terminal(terminal) {}
  ProgressLine(const ProgressLine &) = delete;
  ProgressLine &operator=(const ProgressLine &) = delete;
  ~ProgressLine() { show(""); }

  void show(const std::string &text) const {
    if (terminal != nullptr)
      *terminal << "\r\033[K" << text << std::flush;
  }

private:
  std::ostream *terminal;
};

Result timed(const Request &request, const internal::Communicator &comm, std::ostream *terminal) {
  if (request.threads)
    dealii::MultithreadInfo::set_thread_limit(*request.threads);
  else if (!comm.is_alone())
    dealii::MultithreadInfo::set_thread_limit(internal::share_of_cores(comm.size_on_machine()));
  const ProgressLine line(terminal);
  const auto start = std::chrono::steady_clock::now();
  Result result = execute(request, comm.mpi(), [&](const std::string &text) { line.show(text); });
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

Status answer(const std::vector<std::string> &arguments, const internal::Communicator &comm,
              std::ostream &out, std::ostream &err, const bool show_progress) {
  const std::optional<Request> request = parse_request(arguments, out);
  if (!request)
    return done;
  const Result result = timed(*request, comm, show_progress ? &err : nullptr);
  request->json ? print_json(result, out) : print_text(*request, result, out);
  if (!out.flush())
    throw InvalidInput("Cannot write the result. Send it somewhere that has room.");
  if (!request->json)
    for (const std::string &warning : result.report.warnings)
      err << "Warning: " << warning << '\n';
  const bool is_done = request->spacing ? result.report.converged : result.report.within_tolerance;
  return is_done ? done : out_of_reach;
}

} // namespace

int run(const std::vector<std::string> &arguments, std::ostream &out, std::ostream &err,
        const bool show_progress, MPI_Comm communicator) {
  const internal::Communicator comm(communicator);
  std::ostringstream unseen;
  std::ostream &messages = comm.is_first() ? err : unseen;
  try {
    return comm.together([&] {
      return answer(arguments, comm, comm.is_first() ? out : unseen, messages, show_progress);
    });
  } catch (const Error &error) {
    messages << "ibim: " << error.what() << '\n';
    return bad_input;
  } catch (const std::bad_alloc &) {
    messages << "ibim: The memory ran out. Give --max-memory, or ask for a coarser result.\n";
    return bad_input;
  } catch (const std::exception &error) {
    messages << "ibim: Internal error: " << error.what() << '\n';
    return internal_error;
  }
}

} // namespace ibim::cli
