package io.unheap.explorer;

import java.util.ArrayList;
import java.util.List;

/** What happened in an episode, kept unformatted until something fails. */
final class Trace {
    /** Whether to list the steps between the switches too. */
    static final boolean EVERY_STEP = Boolean.getBoolean("unheap.steps");

    private static final int MOST_LINES = EVERY_STEP ? 20_000 : 300;

    private final List<Line> lines = new ArrayList<>();

    private record Line(Object who, String verb, Object what) {}

    void add(Object who, String verb, Object what) {
        lines.add(new Line(who, verb, what));
    }

    /** Forgets the histories that have passed, unless every step is wanted. */
    void startHistory() {
        if (!EVERY_STEP) {
            lines.clear();
        }
    }

    /** Returns the lines, without the middle if they are too many. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            if (i < MOST_LINES / 2 || i >= lines.size() - MOST_LINES / 2) {
                Line line = lines.get(i);
                text.append(String.format("  %-5s %s %s%n", line.who(), line.verb(), line.what()));
            } else if (i == MOST_LINES / 2) {
                text.append(String.format("  (%d lines left out)%n", lines.size() - MOST_LINES));
            }
        }
        return text.toString();
    }
}
