#ifndef FECUNDR_CORE_BASE_PARALLEL_H_
#define FECUNDR_CORE_BASE_PARALLEL_H_

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <system_error>
#include <thread>
#include <vector>

namespace fecundr {

using RangeWork = std::function<void(int from, int to)>;

// Covers [from, to) with calls to work, on the calling thread and threads - 1
// others. An exception is thrown again once every thread has stopped.
inline void parallel_ranges(int from, int to, int threads,
                            const RangeWork& work) {
  threads = std::min(threads, to - from);
  if (threads <= 1) {
    work(from, to);
    return;
  }
  // Many small pieces, so that a slow thread does not hold up the others.
  const int piece = std::max(1, (to - from) / (threads * 64));
  std::atomic<std::int64_t> next{from};
  std::vector<std::exception_ptr> failures(threads);
  const auto take_pieces = [&](int thread) {
    try {
      for (std::int64_t start = next.fetch_add(piece); start < to;
           start = next.fetch_add(piece)) {
        work(static_cast<int>(start),
             static_cast<int>(std::min<std::int64_t>(start + piece, to)));
      }
    } catch (...) {
      failures[thread] = std::current_exception();
    }
  };
  std::vector<std::thread> workers;
  workers.reserve(threads);
  for (int thread = 1; thread < threads; ++thread) {
    try {
      workers.emplace_back(take_pieces, thread);
    } catch (const std::system_error&) {
      break;  // The threads that did start share all of the work.
    }
  }
  take_pieces(0);
  for (std::thread& worker : workers) {
    worker.join();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_PARALLEL_H_
