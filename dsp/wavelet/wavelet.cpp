#include "dsp/wavelet/wavelet.h"

#include <cmath>
#include <numbers>

#include "dsp/wavelet/band_edges.h"

namespace teasel::dsp {

namespace {

constexpr Dct::Type to_spectrum = Dct::Type::ii;
constexpr Dct::Type to_time = Dct::Type::iii;

}  // namespace

std::vector<std::size_t> subband_sizes(std::size_t size, std::size_t levels) {
    std::vector<std::size_t> sizes;
    for (; sizes.size() < levels; size -= size / 2) sizes.push_back(size / 2);
    sizes.push_back(size);
    return sizes;
}

Wavelet::Wavelet(std::size_t size, std::size_t levels) : sizes_{size} {
    while (levels_.size() < levels) add_level(0);
}

Wavelet::Wavelet(std::size_t size, std::span<const double> edges) : sizes_{size} {
    for (const double warp : warps_for(edges)) add_level(warp);
}

void Wavelet::add_level(double warp) {
    Level& level = levels_.emplace_back();
    std::size_t size = sizes_.back();
    if (std::abs(warp) > 1e-9) {
        const std::size_t terms = quick_size(laguerre_terms(size, warp));
        level.warp = std::make_unique<Laguerre>(size, terms, warp);
        level.unwarp = std::make_unique<Laguerre>(terms, size, -warp);
        size = terms;
    }
    level.lower_size = size - size / 2;
    sizes_.back() = size / 2;
    sizes_.push_back(level.lower_size);

    // The halves overlap from a third of the spectrum to two thirds, which keeps the wavelets
    // short.
    using std::numbers::pi;
    const std::size_t reach = size / 6;
    for (std::size_t j = 1; j <= reach; ++j) {
        const double distance = static_cast<double>(j) / static_cast<double>(reach + 1);
        level.folds.emplace_back(pi / 4 * (1 - std::sin(pi / 2 * distance)));
    }
}

void Wavelet::transform(Dct::Type type, std::span<double> values) {
    transforms_.try_emplace({type, values.size()}, values.size(), type)
        .first->second.transform(values);
}

Series Wavelet::warped(Series spectrum, Laguerre& laguerre) {
    transform(to_time, spectrum);
    Series result = laguerre.transform(spectrum);
    transform(to_spectrum, result);
    return result;
}

Subbands Wavelet::forward(Series channel) {
    Series spectrum = std::move(channel);
    transform(to_spectrum, spectrum);
    Subbands subbands;
    for (const Level& level : levels_) {
        if (level.warp) spectrum = warped(std::move(spectrum), *level.warp);
        for (std::size_t j = 1; j <= level.folds.size(); ++j) {
            level.folds[j - 1].apply(spectrum[level.lower_size + j],
                                     spectrum[level.lower_size - j]);
        }
        const auto upper = std::span(spectrum).subspan(level.lower_size);
        subbands.emplace_back(upper.begin(), upper.end());
        spectrum.resize(level.lower_size);
    }
    subbands.emplace_back(spectrum.begin(), spectrum.end());
    for (Series& subband : subbands) transform(to_time, subband);
    return subbands;
}

Series Wavelet::inverse(const Subbands& subbands) {
    Series spectrum = subbands.back();
    transform(to_spectrum, spectrum);
    for (std::size_t n = levels_.size(); n-- > 0;) {
        const Level& level = levels_[n];
        spectrum.insert(spectrum.end(), subbands[n].begin(), subbands[n].end());
        transform(to_spectrum, std::span(spectrum).subspan(level.lower_size));
        for (std::size_t j = 1; j <= level.folds.size(); ++j) {
            level.folds[j - 1].undo(spectrum[level.lower_size + j], spectrum[level.lower_size - j]);
        }
        if (level.unwarp) spectrum = warped(std::move(spectrum), *level.unwarp);
    }
    transform(to_time, spectrum);
    return spectrum;
}

}  // namespace teasel::dsp
