#include "engine/noise/sideband_meter.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>

namespace teasel {
namespace {

constexpr std::size_t snapshot_size = SidebandSnapshot::size;

constexpr double shortest_seconds = 0.02;  // Rounded up to a power of two.
// A longer frame would tell apart the finest levels of low notes, but trail behind the playing.
constexpr std::size_t most_growth = 8;
// The finest level is then two bins wide.
constexpr double periods_per_frame = 4 << dsp::sideband_levels;
// No subband is then wider than 50 Hz.
constexpr double unpitched_hz = 200;

}  // namespace

SidebandMeter::Transform::Transform(std::size_t length) : fft(length), window(length) {
    const double step = std::numbers::pi / static_cast<double>(length);
    for (double n = 0; float& weight : window) {
        weight = static_cast<float>(std::pow(std::sin(step * n++), 2));
    }
}

SidebandMeter::SidebandMeter(double sample_rate, std::size_t channels)
    : unpitched_period_(sample_rate / unpitched_hz),
      shortest_(std::bit_ceil(static_cast<std::size_t>(shortest_seconds * sample_rate))),
      longest_(most_growth * shortest_),
      heard_(channels) {
    clear();
}

void SidebandMeter::add(const SidebandSnapshot& snapshot) {
    std::vector<float>& heard = heard_[snapshot.channel];
    for (const dsp::Tick& tick : snapshot.ticks)
        heard.insert(heard.end(), tick.begin(), tick.end());
    if (snapshot.channel + 1 < heard_.size()) return;
    periods_.push_back(snapshot.controls.period);
    unread_ += snapshot_size;

    if (periods_.size() * snapshot_size < 3 * longest_) return;
    const auto dropped = static_cast<std::ptrdiff_t>(2 * longest_);
    for (auto& channel : heard_) channel.erase(channel.begin(), channel.begin() + dropped);
    periods_.erase(periods_.begin(), periods_.begin() + dropped / std::ptrdiff_t{snapshot_size});
}

void SidebandMeter::clear() {
    for (auto& channel : heard_) channel.clear();
    periods_.clear();
    unread_ = 0;
    hop_ = shortest_;
}

std::optional<SidebandReading> SidebandMeter::read() {
    if (unread_ < hop_) return std::nullopt;
    SidebandReading reading{.length = frame_length()};
    unread_ = 0;
    hop_ = reading.length / 2;
    const auto silent = [&](const std::vector<float>& channel) {
        return std::ranges::all_of(frame_of(channel, reading.length), std::logical_not());
    };
    if (std::ranges::all_of(heard_, silent)) return std::nullopt;

    const double period = steady_the_pitch(reading.length);
    reading.pitched = period > 0;
    reading.period = reading.pitched ? period : unpitched_period_;
    const double spacing = static_cast<double>(reading.length) / reading.period;

    for (std::size_t channel = 0; channel < heard_.size(); ++channel) {
        const auto bins = spectrum(channel);
        const auto sidebands_with = [&](std::span<const std::complex<double>> others) {
            products_.resize(bins.size());
            std::ranges::transform(bins, others, products_.begin(), [](auto a, auto b) {
                return a.real() * b.real() + a.imag() * b.imag();
            });
            return dsp::sidebands_of(products_, spacing);
        };
        reading.channels.push_back({sidebands_with(bins)});
        if (channel > 0) {
            reading.channels.back().shared = sidebands_with(lead_);
        } else if (heard_.size() > 1) {
            lead_.assign(bins.begin(), bins.end());
        }
    }
    return reading;
}

std::span<const float> SidebandMeter::frame_of(std::span<const float> channel,
                                               std::size_t length) const {
    return channel.first(periods_.size() * snapshot_size).last(length);
}

std::size_t SidebandMeter::frame_length() const {
    const double period = periods_.back() > 0 ? periods_.back() : unpitched_period_;
    const std::size_t wanted = std::bit_ceil(static_cast<std::size_t>(periods_per_frame * period));
    return std::min(std::clamp(wanted, 2 * shortest_, longest_),
                    std::bit_floor(periods_.size() * snapshot_size));
}

// Finds the places at which the frame is read so that every period has the mean length, which it
// returns. Vibrato would otherwise sweep the high partials across their own sidebands.
double SidebandMeter::steady_the_pitch(std::size_t length) {
    const auto periods = std::span(periods_).last(length / snapshot_size);
    double cycles = 0;
    double pitched = 0;
    for (const double period : periods) {
        if (period == 0) continue;
        cycles += 1 / period;
        ++pitched;
    }
    const double mean = pitched > 0 ? pitched / cycles : 0;

    places_.assign(length, static_cast<double>(length));
    std::size_t n = 0;
    double place = 0;
    for (double end = 0; const double period : periods) {
        const double stride = period > 0 ? period / mean : 1;
        for (end += snapshot_size; place < end && n < length; ++n) {
            places_[n] = place;
            place += stride;
        }
    }
    return mean;
}

std::span<const std::complex<double>> SidebandMeter::spectrum(std::size_t channel) {
    const std::size_t length = places_.size();
    Transform& transform = transforms_.try_emplace(length, length).first->second;
    // The window is all but 0 where the interpolator reads past the frame.
    constexpr std::size_t margin = SidebandTable::taps;
    frame_.assign(length + 2 * margin, 0);
    std::ranges::copy(frame_of(heard_[channel], length), &frame_[margin]);
    steadied_.resize(length);
    sinc_.read(&frame_[margin], places_, steadied_);
    std::ranges::transform(steadied_, transform.window, transform.fft.samples().begin(),
                           std::multiplies());
    transform.fft.forward();
    return transform.fft.bins();
}

}  // namespace teasel
