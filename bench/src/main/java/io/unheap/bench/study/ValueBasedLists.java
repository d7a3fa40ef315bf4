package io.unheap.bench.study;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Mix;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.function.UnaryOperator;

/** The value-based list against the lazy and Michael lists, and the lazy list's own experiment. */
final class ValueBasedLists {
    private static final String PAPER = "The value-based list's paper";
    private static final String HELLER = "Heller and others 2005";

    private ValueBasedLists() {}

    static void lay(Design design) {
        design.note(
                "Both papers rely on Java's collector. Epochs stand in for it, since they too let a search cross removed nodes.");
        LabCell valueBased = list("value-based-list");
        LabCell lazy = list("lazy-list");
        LabCell michael = list("michael-list-wait-free-read");
        for (LabCell list : List.of(valueBased, lazy, michael)) {
            for (int keys : design.pick(List.of(50, 200, 2000), List.of(50, 200, 2000, 20_000))) {
                for (int updates : List.of(0, 20, 100)) {
                    design.measure(list.withLoad(keys, Mix.updates(updates)), design.threads());
                }
            }
        }
        UnaryOperator<LabCell> calm = list -> list.withLoad(2000, Mix.updates(20));
        UnaryOperator<LabCell> contended =
                list -> list.withLoad(50, Mix.updates(20)).withThreads(design.cores);
        UnaryOperator<LabCell> walking = list -> calm.apply(list).withThreads(design.cores);
        design.claim(
                PAPER,
                "Without contention it is level with the lazy list (taken as within 1.15x, on one thread and 2,000 keys).",
                1,
                Check.level(calm.apply(valueBased), calm.apply(lazy), 1.15));
        design.claim(
                PAPER,
                "It beats Michael's list, whose traversals are slower (judged at 2,000 keys and 20% updates).",
                2,
                Check.faster(walking.apply(valueBased), walking.apply(michael)));
        design.claim(
                PAPER,
                "With 72 threads, 50 keys and 20% updates it has 1.6x the lazy list's throughput.",
                72,
                Check.faster(contended.apply(valueBased), contended.apply(lazy), 1.6));

        UnaryOperator<LabCell> heller =
                list -> list.withLoad(1024, new Mix(90, 9, 1)).withThreads(design.cores);
        LabCell helping = list("michael-list");
        LabCell coarse = list("coarse-list");
        LabCell coupled = list("hand-over-hand-list");
        List.of(lazy, michael, helping, coarse, coupled).forEach(list -> design.measure(heller.apply(list)));
        design.claim(
                HELLER,
                "With 90% reads of 1,024 keys, the lazy list beats the coarse and hand-over-hand lists.",
                2,
                Check.all(
                        Check.faster(heller.apply(lazy), heller.apply(coarse)),
                        Check.faster(heller.apply(lazy), heller.apply(coupled))));
        design.claim(
                HELLER,
                "There, both lists with wait-free reads have twice the throughput of Michael's original.",
                16,
                Check.all(
                        Check.faster(heller.apply(lazy), heller.apply(helping), 2),
                        Check.faster(heller.apply(michael), heller.apply(helping), 2)));
    }

    private static LabCell list(String algorithm) {
        return LabCell.of("set", algorithm).under(Scheme.EPOCH);
    }
}
