package io.unheap.bench.jmh;

import java.util.ArrayList;
import java.util.List;

/** The rows of the group {@code work}: what traders and telemetry services do, on small and hot structures. */
final class Duels {
    static final String GROUP = "work";

    private Duels() {}

    static List<Duel> all() {
        List<Duel> all = new ArrayList<>();
        all.addAll(LevelsWork.rows());
        all.addAll(WindowWork.rows());
        all.addAll(CountersWork.rows());
        all.addAll(StringsWork.rows());
        return all;
    }

    static Duel withId(String id) {
        List<Duel> found = all().stream().filter(duel -> duel.id().equals(id)).toList();
        if (found.size() != 1) {
            throw new IllegalArgumentException(found.size() + " rows are called " + id);
        }
        return found.getFirst();
    }
}
