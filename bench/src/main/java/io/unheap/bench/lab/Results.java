package io.unheap.bench.lab;

import java.util.List;
import java.util.Optional;

/**
 * The finished cells of a run, in the plan's order.
 *
 * @param complete false if the run was interrupted, or is still going
 */
public record Results(List<Measurement> cells, boolean complete) {
    public Optional<Measurement> of(Cell cell) {
        return cells.stream().filter(result -> result.cell().equals(cell)).findFirst();
    }

    /** Returns the cells that were not skipped. */
    List<Measurement> ran() {
        return cells.stream()
                .filter(result -> result.status() != Measurement.Status.SKIPPED)
                .toList();
    }

    /** Returns a cell's operations a second, if it has any. */
    public Optional<Estimate> throughput(Cell cell) {
        return of(cell).map(Measurement::throughput).filter(estimate -> estimate.mean() > 0);
    }
}
