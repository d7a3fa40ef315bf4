package io.unheap.bench.lab;

import java.util.List;
import java.util.Optional;

/**
 * The finished cells of a run, in the plan's order.
 *
 * @param complete false if the run was interrupted, or is still going
 */
public record LabResults(List<CellResult> cells, boolean complete) {
    public Optional<CellResult> of(LabCell cell) {
        return cells.stream().filter(result -> result.cell().equals(cell)).findFirst();
    }

    /** Returns the cells that were not skipped. */
    public List<CellResult> ran() {
        return cells.stream()
                .filter(result -> result.status() != CellResult.Status.SKIPPED)
                .toList();
    }

    /** Returns a cell's operations a second, if it has any. */
    public Optional<Estimate> throughput(LabCell cell) {
        return of(cell).map(CellResult::throughput).filter(estimate -> estimate.mean() > 0);
    }
}
