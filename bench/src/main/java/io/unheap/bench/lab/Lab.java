package io.unheap.bench.lab;

import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Json;
import io.unheap.bench.cli.Units;
import io.unheap.bench.lab.CellResult.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Runs a plan, one JVM after another, and says how far it has come. A cell that crashes its JVM fails alone. */
final class Lab {
    /** What JMH asks of the JVMs that it forks itself: the loop is compiled alone, with the benchmark inside it. */
    private static final List<String> JMH_FLAGS = List.of(
            "-Djmh.ignoreLock=true",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=dontinline,*::*_jmhStub",
            "-XX:CompileCommand=inline," + CellBenchmark.class.getName() + "::operate");

    private static final long SIGNAL_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

    private final Plan plan;
    private final List<String> flags = new ArrayList<>(JMH_FLAGS);
    private final Consumer<String> progress;
    private final Consumer<LabResults> checkpoint;
    private final Map<LabCell, List<CellResult>> runs = new HashMap<>();
    private final long plannedMillis;
    private final long plannedRuns;
    private final long startNanos = System.nanoTime();
    private long millisDone;
    private int runsDone;

    /** {@code checkpoint} is given all results so far, at the start and after each cell. */
    Lab(Plan plan, List<String> jvmArguments, Consumer<String> progress, Consumer<LabResults> checkpoint) {
        this.plan = plan;
        this.progress = progress;
        this.checkpoint = checkpoint;
        flags.addAll(jvmArguments);
        plannedMillis = plan.millis();
        plannedRuns = plan.runnable() * plan.timing().forks();
    }

    LabResults run() {
        for (LabCell cell : plan.cells()) {
            cell.refusal()
                    .ifPresent(reason -> runs.put(cell, List.of(CellResult.without(cell, Status.SKIPPED, reason))));
        }
        checkpoint.accept(results(false));
        progress.accept(plan.summary());
        // Repeats are spread over the run, so that a busy spell of the machine widens the error and favours nobody.
        for (int repeat = 0; repeat < plan.timing().forks(); repeat++) {
            for (List<LabCell> cells : plan.jvms()) {
                millisDone += plan.startMillis(cells.getFirst());
                Deque<LabCell> left = new ArrayDeque<>(cells);
                while (!left.isEmpty()) {
                    fork(left);
                }
            }
        }
        return results(true);
    }

    /** Starts a JVM, and takes from {@code left} each cell that it gets to. */
    private void fork(Deque<LabCell> left) {
        List<LabCell> job = List.copyOf(left);
        try {
            ChildJvm.call("this cell", MeasuringJvm.class, flags, new Plan(job, plan.timing()), Boolean.class, line -> {
                if (line.startsWith(MeasuringJvm.RESULT)) {
                    left.removeFirst();
                    record(Json.parse(line.substring(MeasuringJvm.RESULT.length()), CellResult.class));
                } else {
                    progress.accept(line);
                }
            });
        } catch (FailureException died) {
            // Ctrl-C reaches the child too. This JVM's own shutdown gets ahead meanwhile, so no cell is blamed for it.
            LockSupport.parkNanos(SIGNAL_NANOS);
            if (!left.isEmpty()) {
                record(CellResult.without(left.removeFirst(), Status.FAILED, String.valueOf(died.getMessage())));
            }
        }
    }

    private void record(CellResult result) {
        runs.computeIfAbsent(result.cell(), cell -> new ArrayList<>()).add(result);
        checkpoint.accept(results(false));
        millisDone += plan.millis(result.cell());
        runsDone++;
        double pace = (System.nanoTime() - startNanos) / 1e6 / millisDone;
        String left = Wording.duration(Math.round(pace * (plannedMillis - millisDone)));
        Object outcome =
                result.status() == Status.OK ? Units.rate(result.meanThroughput()) + " ops/s" : result.status();
        progress.accept("[" + runsDone + "/" + plannedRuns + ", " + left + " left] " + result.cell() + ": " + outcome);
    }

    private LabResults results(boolean complete) {
        return new LabResults(
                plan.cells().stream()
                        .filter(runs::containsKey)
                        .map(cell -> CellResult.across(runs.getOrDefault(cell, List.of())))
                        .toList(),
                complete);
    }
}
