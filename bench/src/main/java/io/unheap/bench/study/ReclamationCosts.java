package io.unheap.bench.study;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Mix;
import io.unheap.bench.lab.Setting;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.function.UnaryOperator;

/** Hart's comparison of the schemes: their base costs, and how those move with traversal length and updates. */
final class ReclamationCosts {
    private static final String HART = "Hart and others 2007";
    private static final List<Integer> UPDATES = List.of(0, 50, 100);
    private static final int SHORT = 10;
    private static final int LONG = 100;

    private ReclamationCosts() {}

    static void lay(Design design) {
        design.note("The list is Michael's. The schemes are judged with full fences, as published, and again with the"
                + " asymmetric fences that Unheap uses by default, of which the papers say nothing.");
        design.note("Every scheme here also marks each operation, without a fence, so that closing is safe. That is"
                + " part of every base cost, and was not part of the papers'.");
        for (String fence : List.of("full", "asymmetric")) {
            compareSchemes(design, LabCell.of("set", "michael-list").with(Setting.FENCE, fence), fence + " fences");
        }
        compareReadCopy(design);
    }

    private static LabCell sized(LabCell list, int length, int updates) {
        return list.withLoad(2 * length, Mix.updates(updates));
    }

    private static void compareSchemes(Design design, LabCell list, String fences) {
        LabCell qsbr = list.under(Scheme.QSBR);
        LabCell hazard = list.under(Scheme.HAZARD_POINTERS);
        LabCell epoch = list.under(Scheme.EPOCH);
        LabCell nebr = epoch.with(Setting.NEBR);
        LabCell counting = list.under(Scheme.REFERENCE_COUNTING);
        List<LabCell> all =
                List.of(list.under(Scheme.NONE), qsbr, epoch, nebr, hazard, list.under(Scheme.INTERVAL), counting);
        UnaryOperator<LabCell> base = cell -> sized(cell, 1, 0);
        UnaryOperator<LabCell> far = cell -> sized(cell, LONG, 0);
        UnaryOperator<LabCell> parallel = cell -> base.apply(cell).withThreads(design.cores);

        design.sweep(
                "read-only, 1 thread, " + fences,
                "list length",
                design.pick(List.of(1, SHORT, LONG), List.of(1, 5, SHORT, 20, 50, LONG)),
                all,
                (cell, length) -> sized(cell, length, 0));
        design.sweep(
                "10 elements, 1 thread, " + fences,
                "percent of updates",
                design.pick(UPDATES, List.of(0, 20, 50, 80, 100)),
                all,
                (cell, updates) -> sized(cell, SHORT, updates));
        all.forEach(cell -> design.measure(base.apply(cell), design.threads()));

        String source = HART + ", with " + fences;
        design.claim(
                source,
                "Fig. 6: on one element, QSBR is cheapest, then hazard pointers, epochs and counting.",
                1,
                Check.ranked(base.apply(qsbr), base.apply(hazard), base.apply(epoch), base.apply(counting)));
        design.claim(
                source,
                "Fig. 8: hazard pointers fall behind epochs as the list grows from 1 to 100 elements.",
                1,
                Check.leadGrows(far.apply(epoch), far.apply(hazard), base.apply(epoch), base.apply(hazard)));
        design.claim(
                source,
                "Fig. 9: on a long list, counting takes over twice as long as hazard pointers.",
                1,
                Check.faster(far.apply(hazard), far.apply(counting), 2));
        design.claim(
                source,
                "Fig. 7: the share of updates matters little: QSBR leads epochs and hazard pointers even at 100%.",
                1,
                Check.all(
                        Check.faster(sized(qsbr, SHORT, 100), sized(epoch, SHORT, 100)),
                        Check.faster(sized(qsbr, SHORT, 100), sized(hazard, SHORT, 100))));
        design.claim(
                source,
                "Fig. 17: NEBR beats epochs and hazard pointers, and is close to QSBR (taken as within 1.25x).",
                2,
                Check.all(
                        Check.faster(parallel.apply(nebr), parallel.apply(epoch)),
                        Check.faster(parallel.apply(nebr), parallel.apply(hazard)),
                        Check.level(parallel.apply(nebr), parallel.apply(qsbr), 1.25)));
    }

    private static void compareReadCopy(Design design) {
        LabCell lockFree = LabCell.of("set", "michael-list").under(Scheme.QSBR).with(Setting.FENCE, "full");
        LabCell readCopy =
                LabCell.of("set", "read-copy-list").under(Scheme.QSBR).with(Setting.FENCE, "full");
        design.sweep(
                "10 elements, 1 thread, qsbr, full fences",
                "percent of updates",
                UPDATES,
                List.of(lockFree, readCopy),
                (cell, updates) -> sized(cell, SHORT, updates));
        design.claim(
                HART + ", with full fences",
                "Fig. 15: read-copy wins with no updates, and the lock-free list above about 75% of them.",
                1,
                Check.all(
                        Check.faster(sized(readCopy, SHORT, 0), sized(lockFree, SHORT, 0)),
                        Check.faster(sized(lockFree, SHORT, 100), sized(readCopy, SHORT, 100))));
    }
}
