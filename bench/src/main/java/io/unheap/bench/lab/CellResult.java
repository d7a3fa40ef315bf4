package io.unheap.bench.lab;

import com.google.gson.annotations.SerializedName;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What became of a cell.
 *
 * @param note why the status is not {@code OK}
 * @param throughput operations a second, if at least two iterations ended within the budget
 * @param latencyNanos by percentile, for those that there were enough samples for
 * @param memory absent where there is no engine
 * @param operationsByThread the operations that each thread completed
 * @param counters the algorithm's own counts, and {@link #ATTEMPTS}
 */
public record CellResult(
        LabCell cell,
        Status status,
        String note,
        @Nullable Estimate throughput,
        Map<String, Long> latencyNanos,
        @Nullable Memory memory,
        double heapBytesPerOperation,
        List<Long> operationsByThread,
        Map<String, Long> counters) {
    /** The counter of all steps taken, whether or not they completed an operation. */
    public static final String ATTEMPTS = "attempts";

    /** How a cell ended. */
    public enum Status {
        @SerializedName("ok")
        OK,
        /** It ran into its budget. The figures cover the time before that. */
        @SerializedName("exhausted")
        EXHAUSTED,
        @SerializedName("skipped")
        SKIPPED,
        @SerializedName("failed")
        FAILED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * An engine's memory while it was measured.
     *
     * @param retiredBytes all that was retired in that time
     * @param retireToFreeNanos the mean by Little's law, where garbage can be in a steady state
     */
    public record Memory(
            long peakGarbageBytes,
            long meanGarbageBytes,
            long retiredBytes,
            @Nullable Long retireToFreeNanos,
            long committedBytes,
            List<Sample> garbageOverTime) {}

    /** The garbage at a time since measuring began. */
    public record Sample(double seconds, long bytes) {}

    /** Returns the record of a cell that gave no figures. */
    public static CellResult without(LabCell cell, Status status, String note) {
        return new CellResult(cell, status, note, null, Map.of(), null, 0, List.of(), Map.of());
    }

    /** Joins one cell's runs in several JVMs: the error is between their means, and the rest is the median run's. */
    static CellResult across(List<CellResult> runs) {
        for (CellResult run : runs) {
            if (runs.size() == 1 || run.status != Status.OK) {
                return run;
            }
        }
        CellResult median = runs.stream()
                .sorted(Comparator.comparingDouble(CellResult::meanThroughput))
                .toList()
                .get(runs.size() / 2);
        return new CellResult(
                median.cell,
                Status.OK,
                "",
                Estimate.of(runs.stream().map(CellResult::meanThroughput).toList()),
                median.latencyNanos,
                median.memory,
                median.heapBytesPerOperation,
                median.operationsByThread,
                median.counters);
    }

    double meanThroughput() {
        return Objects.requireNonNull(throughput).mean();
    }

    /** Returns how many operations all threads completed. */
    public long operations() {
        return operationsByThread.stream().mapToLong(Long::longValue).sum();
    }
}
