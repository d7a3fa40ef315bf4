package io.unheap.bench.compare;

import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.LabCell;
import java.util.function.UnaryOperator;

/**
 * One line of the table of ratios: a figure of our cell over the same figure of another.
 *
 * @param figure one of {@link CellResult#samples}
 * @param against what the table calls the other cell
 * @param target the ratio that we aim for: a floor, a ceiling if it is negative, or 0 for none
 */
record ComparisonRow(
        String group, String name, String figure, LabCell ours, String against, LabCell other, double target) {
    ComparisonRow withCells(UnaryOperator<LabCell> change) {
        return new ComparisonRow(group, name, figure, change.apply(ours), against, change.apply(other), target);
    }
}
