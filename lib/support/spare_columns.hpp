#pragma once

#include <vector>

/// Keeps the memory of one instance's coordinates for the next.
///
/// A caller that copies a million points for each solve, as the Python module must, would otherwise spend as long
/// on faults in fresh pages as on the solve. Nothing is kept in a process that never asks for a column.
namespace nimby {

/// A column of `size` numbers, which may be any.
std::vector<double> spare_column(std::size_t size);

/// Offers a column's memory. At most two columns are kept, of at most 100 MB each.
void recycle_column(std::vector<double> column);

}  // namespace nimby
