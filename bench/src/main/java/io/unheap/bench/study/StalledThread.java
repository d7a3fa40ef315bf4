package io.unheap.bench.study;

import io.unheap.bench.cli.Units;
import io.unheap.bench.cli.Wording;
import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.CellResult.Memory;
import io.unheap.bench.lab.CellResult.Status;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Mix;
import io.unheap.bench.lab.Setting;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.function.Function;

/** What a thread that stops inside an operation does to each scheme's garbage. */
final class StalledThread {
    private static final int POOL_NODES = 64_000;
    private static final long PAPER_OPERATIONS = 10_000_000;
    private static final int MOST_ITEMS = 12;
    /** With less than this, a few ordinary batches would look like unbounded garbage. */
    private static final long FEWEST_RETIRED_BYTES = 4 << 20;

    private StalledThread() {}

    static void lay(Design design) {
        design.note("A thread freezes after a read, with its nodes still protected, as measuring begins. Garbage counts"
                + " as unbounded if its peak is half of all that was retired or more, and bounded if 5% or less.");
        LabCell queue = LabCell.of("queue", "michael-scott").with(Setting.PREFILL, MOST_ITEMS - 1);
        LabCell frozenQueue = queue.with(Setting.FROZEN);
        LabCell frozenList =
                LabCell.of("set", "michael-list").withLoad(128, Mix.updates(50)).with(Setting.FROZEN);
        for (Scheme scheme : Scheme.values()) {
            design.measure(frozenQueue.under(scheme));
            design.measure(frozenList.under(scheme));
        }
        design.claim(
                "Michael 2004",
                "Hazard pointers bound garbage whatever other threads do.",
                1,
                Check.all(
                        bounded(frozenQueue.under(Scheme.HAZARD_POINTERS)),
                        bounded(frozenList.under(Scheme.HAZARD_POINTERS))));
        design.claim(
                "Hart and others 2007",
                "One stalled thread stops epochs and QSBR from freeing anything.",
                1,
                Check.all(unbounded(frozenList.under(Scheme.EPOCH)), unbounded(frozenList.under(Scheme.QSBR))));
        design.claim(
                "Wen and others 2018",
                "Intervals bound garbage under a stalled thread.",
                1,
                Check.all(bounded(frozenQueue.under(Scheme.INTERVAL)), bounded(frozenList.under(Scheme.INTERVAL))));

        LabCell crowded = queue.withThreads(4 * design.cores);
        List.of(Scheme.HAZARD_POINTERS, Scheme.EPOCH, Scheme.QSBR, Scheme.INTERVAL)
                .forEach(scheme -> design.measure(crowded.under(scheme)));
        LabCell hazard = crowded.under(Scheme.HAZARD_POINTERS);
        design.claim(
                "Hart and others 2007",
                "Fig. 14: preemption alone makes garbage pile up under epochs and QSBR (taken as 4x that of hazard pointers).",
                1,
                Check.all(pilesUp(crowded.under(Scheme.EPOCH), hazard), pilesUp(crowded.under(Scheme.QSBR), hazard)));
        exhaustPool(design, frozenQueue);
    }

    private static void exhaustPool(Design design, LabCell frozenQueue) {
        design.note(
                "The pool of 64,000 nodes is a budget of that many nodes' bytes, of which the allocator's tables take a little.");
        LabCell valois =
                LabCell.of("queue", "valois").under(Scheme.REFERENCE_COUNTING).with(Setting.MAX_NODES, POOL_NODES);
        LabCell frozen = valois.with(Setting.PREFILL, MOST_ITEMS - 1).with(Setting.FROZEN);
        LabCell control = frozenQueue.under(Scheme.HAZARD_POINTERS).with(Setting.MAX_NODES, POOL_NODES);
        LabCell preempted = valois.with(Setting.PREFILL, 0).withThreads(MOST_ITEMS);
        List.of(frozen, control, preempted).forEach(design::measure);
        design.claim(
                "Michael and Scott 1995",
                "Under counting, a delayed reader pins every later node, so a queue of 12 items exhausts 64,000 nodes.",
                1,
                Check.all(exhausts(frozen, true), exhausts(control, false)));
        design.claim(
                "Michael and Scott 1995",
                "Ordinary delays are enough for that, within ten million operations.",
                1,
                exhausts(preempted, true));
    }

    static Check bounded(LabCell cell) {
        return heldBack(cell, 0.05, 0.5);
    }

    static Check unbounded(LabCell cell) {
        return heldBack(cell, 0.5, 0.05);
    }

    private static Check heldBack(LabCell cell, double holdsFrom, double failsFrom) {
        return results -> {
            Memory memory = Check.part(results, cell, CellResult::memory);
            double share = (double) memory.peakGarbageBytes() / memory.retiredBytes();
            return new Check.Judgement(
                    memory.retiredBytes() < FEWEST_RETIRED_BYTES
                            ? ClaimVerdict.WITHIN_NOISE
                            : ClaimVerdict.between(share, holdsFrom, failsFrom),
                    "[" + cell.contender() + "] peaked at " + Units.bytes(memory.peakGarbageBytes()) + " of "
                            + Units.bytes(memory.retiredBytes()) + " retired");
        };
    }

    private static Check pilesUp(LabCell cell, LabCell hazard) {
        return results -> {
            long peak = Check.part(results, cell, CellResult::memory).peakGarbageBytes();
            long other = Check.part(results, hazard, CellResult::memory).peakGarbageBytes();
            return new Check.Judgement(
                    ClaimVerdict.between((double) peak / Math.max(1, other), 4, 1),
                    "[" + cell.scheme() + "] peaked at " + Units.bytes(peak) + " against " + Units.bytes(other));
        };
    }

    /** A run that was shorter than the paper's and did not exhaust its pool says nothing either way. */
    static Check exhausts(LabCell cell, boolean expected) {
        return results -> {
            CellResult result = Check.part(results, cell, Function.identity());
            if (result.status() == Status.EXHAUSTED) {
                return new Check.Judgement(
                        expected ? ClaimVerdict.REPRODUCED : ClaimVerdict.NOT_REPRODUCED,
                        "[" + cell.contender() + "] " + result.note());
            }
            if (result.status() != Status.OK) {
                throw new Check.Missing(results, cell);
            }
            ClaimVerdict ifLongEnough = expected ? ClaimVerdict.NOT_REPRODUCED : ClaimVerdict.REPRODUCED;
            return new Check.Judgement(
                    result.operations() < PAPER_OPERATIONS ? ClaimVerdict.WITHIN_NOISE : ifLongEnough,
                    "[" + cell.contender() + "] stayed within it for "
                            + Wording.plural(result.operations(), "operation"));
        };
    }
}
