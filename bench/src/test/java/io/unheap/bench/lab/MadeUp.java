package io.unheap.bench.lab;

import io.unheap.bench.lab.CellResult.Memory;
import io.unheap.bench.lab.CellResult.Sample;
import io.unheap.bench.lab.CellResult.Status;
import io.unheap.bench.lab.step.CounterLoad;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Results that no machine measured, for testing what is made of results. */
public final class MadeUp {
    private MadeUp() {}

    public static LabResults results(CellResult... cells) {
        return new LabResults(List.of(cells), true);
    }

    /** Returns a result with an error of 1%. */
    public static CellResult rate(LabCell cell, double perSecond) {
        return rate(cell, perSecond, perSecond / 100);
    }

    public static CellResult rate(LabCell cell, double perSecond, double error) {
        return of(
                cell,
                new Estimate(perSecond, error),
                4096,
                Collections.nCopies(cell.threads(), 1000L),
                Map.of(CellResult.ATTEMPTS, 2000L * cell.threads(), CounterLoad.REPEATS, 10L));
    }

    /** Returns a result whose garbage peaked as given, out of ten million bytes retired. */
    public static CellResult garbage(LabCell cell, long peak) {
        return of(cell, new Estimate(1e6, 1e4), peak, List.of(1000L), Map.of());
    }

    public static CellResult counts(LabCell cell, List<Long> byThread, Map<String, Long> counters) {
        return of(cell, new Estimate(1e6, 1e4), 0, byThread, counters);
    }

    private static CellResult of(
            LabCell cell, Estimate rate, long peak, List<Long> byThread, Map<String, Long> counters) {
        Memory memory =
                new Memory(peak, peak / 2, 10_000_000, 500L, 1 << 20, List.of(new Sample(0, 0), new Sample(1, peak)));
        return new CellResult(cell, Status.OK, "", rate, Map.of("p50", 50L), memory, 0, byThread, counters, Map.of());
    }
}
