package io.unheap.bench.lab;

import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.cli.Json;
import io.unheap.bench.lab.CellResult.Status;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.openjdk.jmh.runner.RunnerException;

/** The main class of a measuring JVM. It prints a line for each cell of a {@link Plan}, and stops at one that fails. */
public final class MeasuringJvm {
    static final String RESULT = "unheap-cell:";

    private static final long GRACE_MILLIS = 60_000;
    private static final int GRACE_FACTOR = 5;

    private MeasuringJvm() {}

    public static void main(String[] args) {
        ChildJvm.serve(args, Plan.class, MeasuringJvm::run);
    }

    /** Returns whether it came to the end. */
    private static boolean run(Plan plan) {
        for (LabCell cell : plan.cells()) {
            CellResult result = withinLimit(plan, cell);
            System.out.println(RESULT + Json.line(result));
            if (result.status() == Status.FAILED) {
                return false;
            }
        }
        return true;
    }

    private static CellResult withinLimit(Plan plan, LabCell cell) {
        long limit = GRACE_MILLIS + GRACE_FACTOR * (plan.startMillis(cell) + plan.millis(cell));
        FutureTask<CellResult> task = new FutureTask<>(() -> measure(plan, cell));
        Thread.ofPlatform().name("trial").daemon().start(task);
        try {
            return task.get(limit, TimeUnit.MILLISECONDS);
        } catch (TimeoutException hung) {
            return CellResult.without(cell, Status.FAILED, "no result within " + Wording.duration(limit));
        } catch (ExecutionException | InterruptedException e) {
            return CellResult.without(cell, Status.FAILED, rootOf(e).toString());
        }
    }

    private static CellResult measure(Plan plan, LabCell cell) throws RunnerException {
        int primeMillis = plan.timing().primeMillis();
        if (primeMillis > 0 && cell.equals(plan.cells().getFirst())) {
            Trial.run(cell.withThreads(1), new Timing(Timing.Sharing.NONE, 0, primeMillis, 1, 1, 1));
        }
        return Trial.run(cell, plan.timing());
    }

    /** JMH reports what a benchmark threw as suppressed by an exception of its own. */
    private static Throwable rootOf(Throwable thrown) {
        if (thrown.getCause() != null) {
            return rootOf(thrown.getCause());
        }
        return thrown.getSuppressed().length > 0 ? rootOf(thrown.getSuppressed()[0]) : thrown;
    }
}
