#include "engine/offline/learn/take_name.h"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "engine/midi/note_numbers.h"
#include "engine/support/text.h"

namespace teasel {
namespace {

constexpr bool is_upper(char letter) {
    return letter >= 'A' && letter <= 'Z';
}
constexpr bool is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}
constexpr bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}
/// Any byte of a character beyond ASCII counts.
constexpr bool is_letter(char letter) {
    return is_upper(letter) || is_lower(letter) || static_cast<unsigned char>(letter) > 127;
}

/// The length of the note's name that `text` starts with, or 0.
std::size_t note_length(std::string_view text) {
    const std::size_t whole = text.size();
    if (!std::string_view("ABCDEFGabcdefg").contains(text.front())) return 0;
    text.remove_prefix(1);
    for (const std::string_view accidental : {"#", "s", "S", "b", "B", "♯", "♭"}) {
        if (take_prefix(text, accidental)) break;
    }
    const bool has_octave = !text.empty() && text[0] >= '0' && text[0] <= '8' &&
                            (text.size() == 1 || !is_digit(text[1]));
    return has_octave ? whole - text.size() + 1 : 0;
}

struct Word {
    std::string_view text;
    bool is_note = false;
    bool follows_note = false;
};

/// Notes and runs of letters. A capital after a small letter starts a word.
std::vector<Word> words_of(std::string_view stem) {
    std::vector<Word> words;
    bool follows_note = false;
    while (!stem.empty()) {
        const std::size_t note = note_length(stem);
        std::size_t length = std::max<std::size_t>(note, 1);
        if (is_letter(stem.front())) {
            while (note == 0 && length < stem.size() && is_letter(stem[length]) &&
                   !(is_lower(stem[length - 1]) && is_upper(stem[length]))) {
                ++length;
            }
            // After "C4", "f1" is a dynamic and a take's number.
            const bool is_note = note > 0 && !(follows_note && is_lower(stem.front()));
            if (note > 0 && !is_note) length = 1;
            words.push_back({stem.substr(0, length), is_note, follows_note});
            follows_note = follows_note || is_note;
        }
        stem.remove_prefix(length);
    }
    return words;
}

std::optional<int> dynamic_of(const Word& word, bool after_mezzo) {
    static constexpr auto names = std::to_array<std::pair<std::string_view, int>>({
        {"pppp", 0},       {"ppp", 0},        {"pp", 0},     {"pianissimo", 0}, {"p", 1},
        {"piano", 1},      {"soft", 1},       {"quiet", 1},  {"mp", 2},         {"mezzopiano", 2},
        {"mf", 3},         {"mezzoforte", 3}, {"medium", 3}, {"med", 3},        {"f", 4},
        {"forte", 4},      {"loud", 4},       {"ff", 5},     {"fff", 5},        {"ffff", 5},
        {"fortissimo", 5},
    });
    const std::string text = (after_mezzo ? "mezzo" : "") + lower_case(word.text);
    // Before the note, these name the instrument: "Piano C4", "Horn in F C4".
    if (!word.follows_note && (text == "piano" || word.text == "F")) return std::nullopt;
    for (const auto& [name, dynamic] : names) {
        if (name == text) return dynamic;
    }
    return std::nullopt;
}

std::optional<int> only(const std::set<int>& values) {
    return values.size() == 1 ? std::optional(*values.begin()) : std::nullopt;
}

}  // namespace

TakeName parse_take_name(std::string_view stem) {
    std::set<int> notes;
    std::set<int> dynamics;
    std::string series;
    bool after_mezzo = false;
    for (const Word& word : words_of(stem)) {
        const std::string text = lower_case(word.text);
        if (word.is_note) {
            notes.insert(parse_note(text));
        } else if (const auto dynamic = dynamic_of(word, after_mezzo)) {
            dynamics.insert(*dynamic);
        } else if (text != "mezzo") {
            series.append(series.empty() ? "" : " ").append(text);
        }
        after_mezzo = text == "mezzo";
    }
    return {only(notes), only(dynamics), series};
}

}  // namespace teasel
