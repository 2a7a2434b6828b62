#include "dsp/convolver.h"

#include <algorithm>
#include <cstddef>

#include "dsp/fir.h"
#include "dsp/simd/kernel.h"
#include "dsp/simd/vectorised.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/convolver.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace teasel::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void multiply_spectra(std::span<const PartitionSpectrum* const> signal,
                      const PartitionSpectrum* taps, float* sum) {
    constexpr hn::CappedTag<float, tick_frames> d;
    constexpr int lanes = static_cast<int>(hn::MaxLanes(d));
    constexpr int few = 4;  // Vectors of bins, whose sums stay in registers.
    for (int first = 0; first < partition_frames; first += few * lanes) {
        hn::Vec<decltype(d)> real[few];
        hn::Vec<decltype(d)> imaginary[few];
#pragma GCC unroll 4
        for (int v = 0; v < few; ++v) real[v] = imaginary[v] = hn::Zero(d);
        for (std::size_t age = 0; age < signal.size(); ++age) {
#pragma GCC unroll 4
            for (int v = 0; v < few; ++v) {
                const int k = first + v * lanes;
                const auto a = hn::Load(d, &signal[age]->real[k]);
                const auto b = hn::Load(d, &signal[age]->imaginary[k]);
                const auto c = hn::Load(d, &taps[age].real[k]);
                const auto s = hn::Load(d, &taps[age].imaginary[k]);
                real[v] = hn::NegMulAdd(b, s, hn::MulAdd(a, c, real[v]));
                imaginary[v] = hn::MulAdd(b, c, hn::MulAdd(a, s, imaginary[v]));
            }
        }
#pragma GCC unroll 4
        for (int v = 0; v < few; ++v)
            hn::StoreInterleaved2(real[v], imaginary[v], d, sum + 2 * (first + v * lanes));
    }
}

}  // namespace
}  // namespace teasel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace teasel::dsp {

HWY_EXPORT(multiply_spectra);

void PartitionDft::forward(std::span<const float> samples, PartitionSpectrum& spectrum) noexcept {
    dft_.forward(samples, bins_);
    vectorised([&spectrum, parts = as_floats(bins_)] {
        for (int k = 0; k < partition_frames; ++k) {
            spectrum.real[k] = parts[2 * k];
            spectrum.imaginary[k] = parts[2 * k + 1];
        }
    });
}

void PartitionDft::convolve(std::span<const PartitionSpectrum* const> signal,
                            const PartitionSpectrum* taps, Partition& out) noexcept {
    TEASEL_KERNEL(multiply_spectra)(signal, taps, as_floats(bins_));
    // The first half has wrapped around.
    dft_.inverse(bins_, {}, out);
}

PartitionedFir::PartitionedFir(std::span<const double> taps) {
    std::vector<float> padded(taps.begin(), taps.end());
    padded.resize((taps.size() + partition_frames - 1) / partition_frames * partition_frames);
    PartitionDft dft;
    *this = PartitionedFir(padded, dft);
}

PartitionedFir::PartitionedFir(std::span<const float> taps, PartitionDft& dft) {
    std::ranges::reverse_copy(taps.first(partition_frames), head.begin());
    tail.reserve(taps.size() / partition_frames - 1);
    for (std::size_t first = partition_frames; first < taps.size(); first += partition_frames)
        dft.forward(taps.subspan(first, partition_frames), tail.emplace_back());
}

ConvolutionInput::ConvolutionInput(int longest_filter)
    : frames_(longest_filter + 2 * partition_frames),
      spectra_((longest_filter - 1) / partition_frames) {
    for (PartitionSpectrum& spectrum : spectra_) by_age_.push_back(&spectrum);
}

// Spectra are made when first needed, so a signal that nothing filters costs no transforms.
void ConvolutionInput::transform_new_blocks() noexcept {
    const auto missing = std::min(block() - transformed_block_, std::ssize(spectra_));
    transformed_block_ = block();
    std::ranges::rotate(by_age_, by_age_.end() - missing);
    for (int age = 0; age < missing; ++age) {
        const float* const end = now() - offset() - age * partition_frames;
        dft_.forward({end - 2 * partition_frames, end}, *by_age_[age]);
    }
}

void ConvolutionInput::convolve_tail(const PartitionedFir& fir, Partition& out) noexcept {
    transform_new_blocks();
    dft_.convolve(std::span(by_age_).first(fir.tail.size()), fir.tail.data(), out);
}

void Convolver::filter(const PartitionedFir& fir, ConvolutionInput& input, Tick& out) noexcept {
    if (tail_block_ != input.block()) {
        input.convolve_tail(fir, tail_);
        tail_block_ = input.block();
    }
    vectorised([&] { std::copy_n(&tail_[input.offset()], tick_frames, out.begin()); });
    add_correlation(input.now() + 1 - partition_frames, fir.head, out);
}

}  // namespace teasel::dsp
#endif
