package io.unheap.bench.lab.run;

import io.unheap.bench.flow.Spool;
import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Protocol;
import io.unheap.bench.lab.Timing;
import io.unheap.bench.lab.duel.BookWork;
import io.unheap.bench.lab.step.StepTrial;
import io.unheap.bench.replay.ReplayMeasurement;
import io.unheap.bench.replay.ReplayRun;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.IterationResult;

/** Measures cells in this JVM, each as its {@link Protocol} says, and reads their figures from what JMH reports. */
final class Trials {
    private static final String HEAP_BYTES_A_CALL = "gc.alloc.rate.norm";

    private Trials() {}

    /** Measures one cell, or the two of a paired protocol, and returns their results in the same order. */
    static List<CellResult> measure(List<LabCell> cells, Timing timing) {
        LabCell first = cells.getFirst();
        return switch (first.protocol()) {
            case STEPS -> List.of(steps(first, timing));
            case STEADY -> List.of(steady(first, JmhRunner.iterations(first, timing)));
            case GROWTH -> List.of(growth(first, JmhRunner.iterations(first, timing)));
            case DUEL -> {
                List<IterationResult> rounds = JmhRunner.iterations(first, timing);
                yield cells.stream().map(cell -> side(cell, rounds, timing)).toList();
            }
            case REPLAY -> replay(cells, timing);
        };
    }

    private static CellResult steps(LabCell cell, Timing timing) {
        return StepTrial.run(
                cell, timing.iterations(), () -> each(JmhRunner.iterations(cell, timing), Trials::callsPerSecond));
    }

    private static CellResult steady(LabCell cell, List<IterationResult> iterations) {
        List<String> counters = cell.workload().counters();
        return CellResult.ofRates(
                cell,
                each(iterations, one -> counters.isEmpty() ? callsPerSecond(one) : counter(one, counters.getFirst())),
                each(iterations, one -> counter(one, HEAP_BYTES_A_CALL)));
    }

    private static CellResult growth(LabCell cell, List<IterationResult> iterations) {
        Map<String, List<Double>> samples = new LinkedHashMap<>();
        for (String name : cell.workload().counters()) {
            samples.put(name, each(iterations, one -> counter(one, name)));
        }
        return CellResult.ofSamples(cell, samples);
    }

    /** Ours has the first round, and the warm-up has an even number of them. */
    private static CellResult side(LabCell cell, List<IterationResult> rounds, Timing timing) {
        String name = cell.isOurs() ? "ours" : "peer";
        List<IterationResult> own = IntStream.iterate(cell.isOurs() ? 0 : 1, i -> i < rounds.size(), i -> i + 2)
                .mapToObj(rounds::get)
                .toList();
        List<Double> rates = each(own, round -> counter(round, name));
        if (rates.contains(0.0) && !timing.isSmoke()) {
            throw new IllegalStateException("the side '" + name + "' did no work in some round");
        }
        // A call is a whole batch of operations.
        return CellResult.ofRates(
                cell,
                rates,
                each(
                        own,
                        round -> counter(round, HEAP_BYTES_A_CALL)
                                * callsPerSecond(round)
                                / Math.max(1, counter(round, name))));
    }

    private static List<CellResult> replay(List<LabCell> cells, Timing timing) {
        try (Spool spool = BookWork.open(BookWork.flowOf(cells.getFirst()))) {
            List<ReplayRun> runs = ReplayMeasurement.defaultAndJdk(spool, timing.isSmoke(), System.out::println);
            return cells.stream()
                    .map(cell -> {
                        ReplayRun run = cell.isOurs() ? runs.getFirst() : runs.getLast();
                        return CellResult.ofRates(
                                cell, List.of((double) run.eventsPerSecond()), List.of(run.heapBytesPerEvent()));
                    })
                    .toList();
        }
    }

    private static List<Double> each(List<IterationResult> iterations, ToDoubleFunction<IterationResult> figure) {
        return iterations.stream().map(figure::applyAsDouble).toList();
    }

    private static double callsPerSecond(IterationResult iteration) {
        return iteration.getPrimaryResult().getScore();
    }

    private static double counter(IterationResult iteration, String name) {
        return Objects.requireNonNull(iteration.getSecondaryResults().get(name), name)
                .getScore();
    }
}
