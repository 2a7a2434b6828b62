#include "engine/note_state.h"

#include <algorithm>

#include "engine/pitch.h"

namespace teasel {
namespace {

constexpr int drum_channel = 9;

enum class Controller : std::uint8_t {
    data_coarse = 6,
    data_fine = 38,
    sustain = 64,
    unregistered_fine = 98,
    unregistered_coarse = 99,
    registered_fine = 100,
    registered_coarse = 101,
    all_sound_off = 120,
    reset_controllers = 121,
    all_notes_off = 123,
    omni_off = 124,
    omni_on = 125,
    mono = 126,
    poly = 127,
};

bool same_key(const HeldNote& note, const MidiEvent& event) noexcept {
    return note.channel == event.channel() && note.key == event.data1;
}

}  // namespace

NoteState::Word* NoteState::Channel::selected() noexcept {
    const std::array by_number{&bend_range, &fine_tuning, &coarse_tuning};
    const auto [page, number] = registered_parameter;
    return page == 0 && number < by_number.size() ? by_number[number] : nullptr;
}

double NoteState::Channel::semitones() const noexcept {
    const double tuning = coarse_tuning.coarse - centre.coarse + fine_tuning.bipolar();
    return tuning + bend.bipolar() * (bend_range.coarse + bend_range.fine / 100.0);
}

template <typename Predicate>
void NoteState::drop(Predicate unwanted) noexcept {
    const auto notes = std::span(notes_).first(note_count_);
    note_count_ -= static_cast<std::size_t>(notes.end() -
                                            std::remove_if(notes.begin(), notes.end(), unwanted));
}

void NoteState::handle(const MidiEvent& event) noexcept {
    if (event.channel() == drum_channel || event.data1 > 127 || event.data2 > 127) return;
    switch (event.kind()) {
        case MidiEvent::Kind::note_on:
            strike(event);
            break;
        case MidiEvent::Kind::note_off:
            release(event);
            break;
        case MidiEvent::Kind::controller:
            control(event);
            break;
        case MidiEvent::Kind::bend:
            channels_[event.channel()].bend = {.coarse = event.data2, .fine = event.data1};
            break;
        default:
            return;
    }
    drop([this](const HeldNote& note) { return !note.key_down && !channels_[note.channel].pedal; });
    choose_sounding_note();
}

double NoteState::hz_of(const HeldNote& note) const noexcept {
    return note_hz(note.key + channels_[note.channel].semitones(), tuning_hz_);
}

void NoteState::strike(const MidiEvent& event) noexcept {
    drop([&event](const HeldNote& note) { return same_key(note, event); });
    if (note_count_ == notes_.size()) {
        drop([oldest = notes_[0].strike](const HeldNote& note) { return note.strike == oldest; });
    }
    notes_[note_count_++] = {.channel = static_cast<std::uint8_t>(event.channel()),
                             .key = event.data1,
                             .velocity = event.data2,
                             .key_down = true,
                             .strike = ++strikes_};
}

void NoteState::release(const MidiEvent& event) noexcept {
    for (HeldNote& note : std::span(notes_).first(note_count_)) {
        if (same_key(note, event)) note.key_down = false;
    }
}

void NoteState::control(const MidiEvent& event) noexcept {
    using enum Controller;
    Channel& channel = channels_[event.channel()];
    const auto on_channel = [&](const HeldNote& note) { return note.channel == event.channel(); };
    const std::uint8_t value = event.data2;

    switch (static_cast<Controller>(event.data1)) {
        case sustain:
            channel.pedal = value >= 64;
            break;
        case registered_coarse:
            channel.registered_parameter.coarse = value;
            break;
        case registered_fine:
            channel.registered_parameter.fine = value;
            break;
        case unregistered_coarse:
        case unregistered_fine:
            // Otherwise a synthesiser's own settings would retune the channel.
            channel.registered_parameter = no_parameter;
            break;
        case data_coarse:
            if (Word* word = channel.selected()) *word = {.coarse = value, .fine = 0};
            break;
        case data_fine:
            if (Word* word = channel.selected()) word->fine = value;
            break;
        case reset_controllers:
            // Tuning and the bend range are settings, not controllers, so they stay.
            channel.bend = centre;
            channel.pedal = false;
            channel.registered_parameter = no_parameter;
            break;
        case all_sound_off:
            drop(on_channel);
            break;
        case all_notes_off:
        case omni_off:
        case omni_on:
        case mono:
        case poly:
            // These lift the keys, not the pedal.
            for (HeldNote& note : std::span(notes_).first(note_count_)) {
                if (on_channel(note)) note.key_down = false;
            }
            break;
        default:
            break;
    }
}

void NoteState::choose_sounding_note() noexcept {
    if (held().empty()) {
        hz_ = 0;
        return;
    }
    const HeldNote& last = held().back();
    if (last.strike != sounding_strike_) ++onsets_;
    sounding_strike_ = last.strike;
    hz_ = hz_of(last);
}

}  // namespace teasel
