// SPDX-License-Identifier: GPL-3.0-or-later
#include "correlation.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

namespace gr::twdp::engine
{
namespace
{

using complex = std::complex<double>;

constexpr double entry_tolerance = 1e-6;
// Published matrices are rounded to four decimals, which makes singular ones slightly indefinite.
constexpr double eigenvalue_tolerance = 5e-4;

correlation_matrix identity(size_t size)
{
    correlation_matrix matrix(size, std::vector<complex>(size));
    for (size_t i = 0; i < size; ++i) {
        matrix[i][i] = 1;
    }
    return matrix;
}

// The levels of 3GPP TS 38.101-4, B.2.3, for the downlink.
struct level {
    const char* name;
    double tx; // the correlation between the antennas at the two ends of the array
    double rx;
    double cross = 0; // that between the transmitter's slants, if the antennas are cross-polarized
};

constexpr level levels[] = {
    {"low", 0, 0},      {"medium", 0.3, 0.9},         {"medium-a", 0.3, 0.3874},
    {"high", 0.9, 0.9}, {"xp-medium", 0.3, 0.6, 0.2}, {"xp-high", 0.9, 0.9, 0.3},
};

// Null unless the correlation is given as a level.
const level* level_of(const char* name, const antenna_array& array)
{
    const auto* given = std::get_if<std::string>(&array.correlation);
    if (given == nullptr) {
        return nullptr;
    }
    std::string lower = *given;
    for (char& letter : lower) {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    for (const level& each : levels) {
        if (lower == each.name) {
            return &each;
        }
    }
    refuse(name, R"("low", "medium", "medium-a", "high", "xp-medium", "xp-high" or a matrix)",
           '"' + *given + '"');
}

// R[i][j] = r^(((i - j) / (n - 1))^2)
correlation_matrix level_matrix(double end_to_end, size_t size)
{
    correlation_matrix matrix = identity(size);
    for (size_t i = 0; i < size; ++i) {
        for (size_t j = 0; j < i; ++j) {
            const double distance = static_cast<double>(i - j) / static_cast<double>(size - 1);
            matrix[i][j] = matrix[j][i] = std::pow(end_to_end, distance * distance);
        }
    }
    return matrix;
}

std::string entry_text(const correlation_matrix& matrix, size_t row, size_t column)
{
    const complex entry = matrix[row][column];
    return to_text(entry.real()) + (std::signbit(entry.imag()) ? "" : "+") + to_text(entry.imag()) +
           "j at [" + std::to_string(row) + ", " + std::to_string(column) + "]";
}

void check_matrix(const std::string& name, const correlation_matrix& matrix, size_t size)
{
    const std::string shape = "a " + std::to_string(size) + " x " + std::to_string(size) +
                              " matrix, with a row and a column for each antenna";
    if (matrix.size() != size) {
        refuse(name, shape, std::to_string(matrix.size()) + " rows");
    }
    for (const auto& row : matrix) {
        if (row.size() != size) {
            refuse(name, shape, "a row of " + std::to_string(row.size()));
        }
    }
    for (size_t i = 0; i < size; ++i) {
        if (!(std::abs(matrix[i][i] - 1.0) <= entry_tolerance)) {
            refuse(name, "1 on its diagonal", entry_text(matrix, i, i));
        }
        for (size_t j = 0; j < i; ++j) {
            if (!(std::abs(matrix[i][j]) <= 1 + entry_tolerance)) {
                refuse(name, "at most 1 in magnitude everywhere", entry_text(matrix, i, j));
            }
            if (!(std::abs(matrix[i][j] - std::conj(matrix[j][i])) <= entry_tolerance)) {
                refuse(name, "Hermitian",
                       entry_text(matrix, j, i) + " and " + entry_text(matrix, i, j));
            }
        }
    }
}

// The unitary rotation U of columns p and q that zeroes matrix[p][q]:
// matrix <- U^H matrix U, vectors <- vectors U.
void rotate(correlation_matrix& matrix, correlation_matrix& vectors, size_t p, size_t q)
{
    const double coupling = std::abs(matrix[p][q]);
    if (coupling < 1e-17) {
        return;
    }
    const double angle = std::atan(2 * coupling / (matrix[p][p] - matrix[q][q]).real()) / 2;
    const double cosine = std::cos(angle);
    const complex sine = std::sin(angle) * matrix[p][q] / coupling;
    const auto turn = [cosine](complex& first, complex& second, complex by) {
        const complex turned = cosine * first + std::conj(by) * second;
        second = cosine * second - by * first;
        first = turned;
    };
    for (size_t i = 0; i < matrix.size(); ++i) {
        turn(matrix[i][p], matrix[i][q], sine);
        turn(vectors[i][p], vectors[i][q], sine);
    }
    for (size_t i = 0; i < matrix.size(); ++i) {
        turn(matrix[p][i], matrix[q][i], std::conj(sine));
    }
}

// Jacobi's method. Leaves the eigenvalues on the diagonal and returns the eigenvectors as columns.
correlation_matrix diagonalize(correlation_matrix& matrix)
{
    constexpr int sweeps = 20; // convergence is quadratic; even 64 x 64 needs fewer than 15
    correlation_matrix vectors = identity(matrix.size());
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (size_t q = 1; q < matrix.size(); ++q) {
            for (size_t p = 0; p < q; ++p) {
                rotate(matrix, vectors, p, q);
            }
        }
    }
    return vectors;
}

// V sqrt(L) V^H. Unlike a Cholesky factor it exists for a singular matrix, and it is unique.
correlation_matrix square_root(const std::string& name, correlation_matrix matrix)
{
    const size_t size = matrix.size();
    const correlation_matrix vectors = diagonalize(matrix);
    correlation_matrix root(size, std::vector<complex>(size));
    for (size_t k = 0; k < size; ++k) {
        const double eigenvalue = matrix[k][k].real();
        if (eigenvalue < -eigenvalue_tolerance) {
            refuse(name, "positive semidefinite", "an eigenvalue of " + to_text(eigenvalue));
        }
        const double weight = std::sqrt(std::max(eigenvalue, 0.0));
        for (size_t i = 0; i < size; ++i) {
            for (size_t j = 0; j < size; ++j) {
                root[i][j] += weight * vectors[i][k] * std::conj(vectors[j][k]);
            }
        }
    }
    return root;
}

// The Hermitian A with A A^H = R, or no rows when the antennas are uncorrelated.
correlation_matrix array_root(const char* name, const antenna_array& array, double level::*side)
{
    const auto size = static_cast<size_t>(array.size);
    correlation_matrix matrix = identity(size);
    if (const level* named = level_of(name, array)) {
        matrix = level_matrix(named->*side, size);
    } else if (const auto* given = std::get_if<correlation_matrix>(&array.correlation)) {
        check_matrix(name, *given, size);
        matrix = *given;
    }
    return matrix == identity(size) ? correlation_matrix{} : square_root(name, matrix);
}

// TS 38.101-4, B.2.3.2. Each end has two slants at each position, numbered slant first. Between the
// transmit antennas (a, i) and (a', i'), and the receive antennas (b, k) and (b', k'),
//
//   R = Rtx[i][i'] Rrx[k][k'] G,   G = 0 if b != b', 1 if a = a', else -cross or, for b = 1,
//   +cross.
//
// That is no Kronecker product of the two ends, so the matrix is over all pairs.
correlation_matrix cross_polarized_matrix(const level& named, const settings& channel)
{
    const auto num_tx = static_cast<size_t>(channel.tx.size);
    const auto num_rx = static_cast<size_t>(channel.rx.size);
    const correlation_matrix tx = level_matrix(named.tx, num_tx / 2);
    const correlation_matrix rx = level_matrix(named.rx, num_rx / 2);
    const auto antennas = [&](size_t pair) {
        const size_t from = channel.reverse ? pair / num_rx : pair % num_tx;
        const size_t to = channel.reverse ? pair % num_rx : pair / num_tx;
        return std::array{from / tx.size(), from % tx.size(), to / rx.size(), to % rx.size()};
    };
    correlation_matrix matrix = identity(num_tx * num_rx);
    for (size_t row = 0; row < matrix.size(); ++row) {
        for (size_t column = 0; column < matrix.size(); ++column) {
            const auto [a, i, b, k] = antennas(row);
            const auto [other_a, other_i, other_b, other_k] = antennas(column);
            const double across = b == 0 ? -named.cross : named.cross;
            const double slants = a == other_a ? 1 : across;
            matrix[row][column] = b == other_b ? tx[i][other_i] * rx[k][other_k] * slants : 0;
        }
    }
    return matrix;
}

void check_cross_polarized(const level& named, const std::string& side, const antenna_array& array)
{
    const std::string name = side + "_correlation";
    const std::string quoted = '"' + std::string(named.name) + '"';
    if (const level* own = level_of(name.c_str(), array); own != &named) {
        refuse(name, quoted + " too, since that level is given at both ends",
               own != nullptr ? '"' + std::string(own->name) + '"' : "no level");
    }
    if (array.size % 2 != 0) {
        refuse("num_" + side, "even with " + quoted + ", which has two slants at each position",
               std::to_string(array.size));
    }
}

} // namespace

// Kronecker's model is rx_root W tx_root^T.
std::vector<mixer> scatter_mixers(const settings& channel)
{
    for (const level* named :
         {level_of("tx_correlation", channel.tx), level_of("rx_correlation", channel.rx)}) {
        if (named != nullptr && named->cross > 0) {
            check_cross_polarized(*named, "tx", channel.tx);
            check_cross_polarized(*named, "rx", channel.rx);
            return {{square_root("tx_correlation", cross_polarized_matrix(*named, channel)), 1}};
        }
    }
    const auto row = static_cast<size_t>(num_inputs(channel));
    std::vector<mixer> mixers;
    for (mixer each :
         {mixer{array_root("tx_correlation", channel.tx, &level::tx), channel.reverse ? row : 1},
          mixer{array_root("rx_correlation", channel.rx, &level::rx), channel.reverse ? 1 : row}}) {
        if (!each.root.empty()) {
            mixers.push_back(std::move(each));
        }
    }
    return mixers;
}

} // namespace gr::twdp::engine
