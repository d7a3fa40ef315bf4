package io.unheap.bench.study;

import io.unheap.bench.cli.Wording;
import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.Estimate;
import io.unheap.bench.lab.Estimate.Ratio;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A test of results. */
interface Check {
    /** A verdict, and our finding in words. */
    record Judgement(ClaimVerdict verdict, String ours) {}

    /** Says that a check needs a figure that the results lack. */
    final class Missing extends RuntimeException {
        private static final long serialVersionUID = 1;

        Missing(LabResults results, LabCell cell) {
            super(cell + results.of(cell).map(result -> ": " + result.status()).orElse(" did not run"));
        }
    }

    /** It may throw {@link Missing}. */
    Judgement judge(LabResults results);

    static Estimate throughput(LabResults results, LabCell cell) {
        return results.throughput(cell).orElseThrow(() -> new Missing(results, cell));
    }

    /** Returns a part of a cell's result, which must be there. */
    static <T> T part(LabResults results, LabCell cell, Function<CellResult, @Nullable T> part) {
        return results.of(cell).map(part).orElseThrow(() -> new Missing(results, cell));
    }

    static Check faster(LabCell cell, LabCell other) {
        return faster(cell, other, 1);
    }

    /** The first has at least {@code factor} times the second's throughput. */
    static Check faster(LabCell cell, LabCell other, double factor) {
        return within(cell, other, factor, Double.POSITIVE_INFINITY);
    }

    /** Neither has more than {@code factor} times the other's throughput. */
    static Check level(LabCell cell, LabCell other, double factor) {
        return within(cell, other, 1 / factor, factor);
    }

    private static Check within(LabCell cell, LabCell other, double least, double most) {
        return results -> {
            Ratio ratio = throughput(results, cell).over(throughput(results, other));
            return new Judgement(
                    ClaimVerdict.of(ratio.low(), ratio.high(), least, most),
                    quotient(cell, other) + " = " + words(ratio));
        };
    }

    /** Each is faster than the next. */
    static Check ranked(LabCell... cells) {
        Check[] steps = new Check[cells.length - 1];
        Arrays.setAll(steps, i -> faster(cells[i], cells[i + 1]));
        return all(steps);
    }

    /** The first pair's ratio of throughputs is greater than the second's. The pairs differ in one condition. */
    static Check leadGrows(LabCell cell, LabCell other, LabCell cellBefore, LabCell otherBefore) {
        return results -> {
            Ratio after = throughput(results, cell).over(throughput(results, other));
            Ratio before = throughput(results, cellBefore).over(throughput(results, otherBefore));
            return new Judgement(
                    ClaimVerdict.atLeast(after.over(before), 1),
                    quotient(cell, other) + " goes from " + words(before) + " to " + words(after));
        };
    }

    static Check all(Check... checks) {
        return all(List.of(checks));
    }

    static Check all(List<Check> checks) {
        return results -> {
            List<Judgement> parts =
                    checks.stream().map(check -> check.judge(results)).toList();
            return new Judgement(
                    parts.stream()
                            .map(Judgement::verdict)
                            .reduce(ClaimVerdict::and)
                            .orElseThrow(),
                    parts.stream().map(Judgement::ours).collect(Collectors.joining("; ")));
        };
    }

    static String words(Ratio ratio) {
        return Wording.times(ratio.value()) + " (" + Wording.times(ratio.low()) + " to " + Wording.times(ratio.high())
                + ")";
    }

    /** Names two cells by what tells them apart. */
    private static String quotient(LabCell cell, LabCell other) {
        boolean algorithms = !cell.name().equals(other.name());
        boolean schemes = !Objects.equals(cell.scheme(), other.scheme());
        Function<LabCell, String> name;
        if (!cell.contender().equals(other.contender())) {
            name = one -> one.contender(algorithms || !schemes, schemes || !algorithms);
        } else if (cell.threads() != other.threads()) {
            name = one -> one.name() + " on " + Wording.plural(one.threads(), "thread");
        } else {
            name = one -> one.contender() + " at " + one.scenario();
        }
        return "[" + name.apply(cell) + "] / [" + name.apply(other) + "]";
    }
}
