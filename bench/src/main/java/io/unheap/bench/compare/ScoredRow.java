package io.unheap.bench.compare;

import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.Estimate;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ComparisonRow} with its figures, as the JSON gives it. A figure that was not measured is null.
 *
 * @param ratio our median over the peer's
 * @param atLeast the target, if it is a floor
 * @param atMost the target, if it is a ceiling
 * @param heapBytesPerOperation ours
 */
record ScoredRow(
        String group,
        String name,
        String against,
        String figure,
        @Nullable MedianRange ours,
        @Nullable MedianRange peer,
        @Nullable Double ratio,
        @Nullable Double atLeast,
        @Nullable Double atMost,
        @Nullable Boolean met,
        @Nullable Double heapBytesPerOperation) {
    /** One figure over all the iterations of all of a cell's JVMs. */
    record MedianRange(double median, double least, double most) {}

    static ScoredRow of(ComparisonRow row, LabResults results) {
        MedianRange ours = range(results, row.ours(), row.figure()).orElse(null);
        MedianRange peer = range(results, row.other(), row.figure()).orElse(null);
        Double ratio = (ours == null || peer == null || peer.median() == 0) ? null : ours.median() / peer.median();
        double target = row.target();
        return new ScoredRow(
                row.group(),
                row.name(),
                row.against(),
                row.figure(),
                ours,
                peer,
                ratio,
                target > 0 ? target : null,
                target < 0 ? -target : null,
                (ratio == null || target == 0) ? null : meets(ratio, target),
                range(results, row.ours(), CellResult.HEAP_BYTES)
                        .map(MedianRange::median)
                        .orElse(null));
    }

    boolean isRate() {
        return figure.equals(CellResult.RATE);
    }

    private static boolean meets(double ratio, double target) {
        return target > 0 ? ratio >= target : ratio <= -target;
    }

    private static Optional<MedianRange> range(LabResults results, LabCell cell, String figure) {
        return results.of(cell)
                .map(result -> result.samples().getOrDefault(figure, List.of()).stream()
                        .sorted()
                        .toList())
                .filter(sorted -> !sorted.isEmpty())
                .map(sorted -> new MedianRange(Estimate.median(sorted), sorted.getFirst(), sorted.getLast()));
    }
}
