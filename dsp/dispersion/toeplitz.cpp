#include "dsp/dispersion/toeplitz.h"

#include <cstddef>

namespace teasel::dsp {

std::vector<double> solve_toeplitz(std::span<const double> lags, std::span<const double> right) {
    std::vector<double> solution(right.size());
    std::vector<double> predictor(right.size());
    double error = lags[0];
    predictor[0] = 1;
    solution[0] = right[0] / error;

    for (std::size_t order = 1; order < right.size(); ++order) {
        double unexplained = 0;
        double missing = right[order];
        for (std::size_t i = 0; i < order; ++i) {
            unexplained += predictor[i] * lags[order - i];
            missing -= solution[i] * lags[order - i];
        }

        const double reflection = -unexplained / error;
        error *= 1 - reflection * reflection;
        for (std::size_t i = 0; i <= order / 2; ++i) {
            const double early = predictor[i];
            const double late = predictor[order - i];
            predictor[i] = early + reflection * late;
            predictor[order - i] = late + reflection * early;
        }

        // Reversed, the predictor changes the newest equation and none before it.
        const double step = missing / error;
        for (std::size_t i = 0; i <= order; ++i) solution[i] += step * predictor[order - i];
    }
    return solution;
}

}  // namespace teasel::dsp
