package io.unheap.bench.lab;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The cells of a run, the JVMs that they fall into, and how long that should take. */
public record Plan(List<LabCell> cells, Timing timing) {
    /** Allowances for the time that is not measured: starting a JVM, setting JMH up, and filling a collection. */
    private static final long JVM_START_MILLIS = 1500;

    private static final long HARNESS_MILLIS = 150;
    private static final double INSERT_MILLIS = 2e-3;
    private static final double HOP_MILLIS = 1e-5;

    /** A JVM gets its cells as one argument, whose length the system limits. */
    private static final int MOST_CELLS_A_JVM = 200;

    public Plan {
        cells = cells.stream().distinct().toList();
    }

    /** Returns the cells that can run, grouped by the JVM that runs them. */
    List<List<LabCell>> jvms() {
        Map<Object, List<LabCell>> groups = new LinkedHashMap<>();
        for (LabCell cell : cells) {
            if (cell.refusal().isEmpty()) {
                groups.computeIfAbsent(jvmOf(cell), key -> new ArrayList<>()).add(cell);
            }
        }
        List<List<LabCell>> jvms = new ArrayList<>();
        for (List<LabCell> group : groups.values()) {
            for (int from = 0; from < group.size(); from += MOST_CELLS_A_JVM) {
                jvms.add(group.subList(from, Math.min(group.size(), from + MOST_CELLS_A_JVM)));
            }
        }
        return jvms;
    }

    /** Returns how many cells are not skipped. */
    public long runnable() {
        return cells.stream().filter(cell -> cell.refusal().isEmpty()).count();
    }

    String summary() {
        return Wording.plural(runnable(), "cell") + ", about " + Wording.duration(millis()) + ": " + timing;
    }

    private Object jvmOf(LabCell cell) {
        return switch (timing.sharing()) {
            case NONE -> cell;
            case SAME_CODE ->
                List.of(cell.kind(), cell.contender(), cell.text(Setting.FENCE), cell.text(Setting.PATTERN));
            case ALL -> "";
        };
    }

    /** Returns the time that the run should stay within, JVM starts and filling included. */
    public long millis() {
        long once = 0;
        for (List<LabCell> jvm : jvms()) {
            once += startMillis(jvm.getFirst())
                    + jvm.stream().mapToLong(this::millis).sum();
        }
        return once * timing.forks();
    }

    /** Returns the time from starting a JVM until it is ready for its first cell. */
    long startMillis(LabCell first) {
        return JVM_START_MILLIS + timing.primeMillis() + setupMillis(first);
    }

    long millis(LabCell cell) {
        return setupMillis(cell) + timing.cellMillis();
    }

    private static long setupMillis(LabCell cell) {
        double size = cell.isCollection() ? cell.prefill() : 0;
        boolean linear = cell.algorithm().contains("list") && !cell.algorithm().contains("skip-list");
        return HARNESS_MILLIS + (long) (size * INSERT_MILLIS + (linear ? size * size / 2 * HOP_MILLIS : 0));
    }
}
