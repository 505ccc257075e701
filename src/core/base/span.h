#ifndef FECUNDR_CORE_BASE_SPAN_H_
#define FECUNDR_CORE_BASE_SPAN_H_

namespace fecundr {

// A view of memory owned by the caller. Sizes are ints, as R's row counts are.
template <typename T>
class Span {
 public:
  Span() = default;
  Span(T* data, int size) : data_(data), size_(size) {}
  // From a std::vector, a std::array, or a span of non-constant values.
  template <typename Container>
  Span(Container& values)
      : data_(values.data()), size_(static_cast<int>(values.size())) {}

  T& operator[](int i) const { return data_[i]; }
  T& back() const { return data_[size_ - 1]; }
  T* data() const { return data_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  int size() const { return size_; }
  bool empty() const { return size_ == 0; }

  // An empty span stands for an absent column, and so do its slices.
  Span slice(int from, int to) const {
    return empty() ? Span() : Span(data_ + from, to - from);
  }

 private:
  T* data_ = nullptr;
  int size_ = 0;
};

using Values = Span<const double>;
using Output = Span<double>;

}  // namespace fecundr

#endif  // FECUNDR_CORE_BASE_SPAN_H_
