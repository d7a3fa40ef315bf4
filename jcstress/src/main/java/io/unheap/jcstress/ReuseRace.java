package io.unheap.jcstress;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Domain;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Store buffering, as every scheme meets it. A reader announces itself and then loads a link; a reclaimer clears the
 * link and then loads the announcements. If both loads pass the stores, the node is reused under the reader.
 */
final class ReuseRace {
    private static final Shape NODE = Shape.of(0, 16);
    private static final long PAYLOAD = Shape.link(0);
    private static final long ORIGINAL = 1;
    private static final long OVERWRITTEN = 2;
    /** Enough one-node batches for two epochs to pass, for the node to be freed, and for it to be handed out again. */
    private static final int MAX_REUSE_ATTEMPTS = 5;

    /** A domain for each scheme that frees, each reclaiming as eagerly as it can. Races take them in turn. */
    static final class Domains {
        private final List<Domain> domains;
        private final List<Gate> gates;
        private final AtomicInteger turn = new AtomicInteger();

        Domains(FenceMode fenceMode) {
            domains = Arrays.stream(Scheme.values())
                    .filter(scheme -> scheme != Scheme.NONE)
                    .map(scheme -> Domain.builder()
                            .scheme(scheme)
                            .fenceMode(fenceMode)
                            .maxBytes(64 << 20)
                            .retireBatch(1)
                            .quiescentPeriod(1)
                            .build())
                    .toList();
            gates = domains.stream().map(domain -> domain.newGate(1)).toList();
        }

        ReuseRace newRace() {
            int next = Math.floorMod(turn.getAndIncrement(), domains.size());
            return new ReuseRace(domains.get(next), gates.get(next));
        }
    }

    private final Domain domain;
    private final Gate gate;
    private final long link;
    private final Meeting meeting = new Meeting();
    private volatile boolean reclaimerDone;

    private ReuseRace(Domain domain, Gate gate) {
        this.domain = domain;
        this.gate = gate;
        try (Guard guard = gate.enter()) {
            link = guard.allocateBlock(Long.BYTES);
            long node = guard.allocate(0, NODE);
            Words.set(node + PAYLOAD, ORIGINAL);
            guard.store(link, node);
        }
        // Under QSBR the fence is in coming online, so every step ends offline.
        domain.offline();
    }

    /** Returns the scheme, and the fence mode that the system has granted. */
    String setting() {
        return domain.scheme() + " " + domain.fenceMode();
    }

    /** Holds the node while the reclaimer does its worst, and returns what became of it. */
    String read() {
        meeting.arrive();
        try (Guard guard = gate.enter()) {
            long pointer = guard.protect(0, link);
            Meeting.awaitBriefly(() -> reclaimerDone);
            long node = guard.node(pointer);
            if (node == Pointers.NULL) {
                return "gone";
            }
            if (Words.getAcquire(node + PAYLOAD) == ORIGINAL) {
                return "intact";
            }
            // Tags alone allow reuse, and promise that the reader can tell.
            boolean noticed = domain.scheme() == Scheme.TAGGED_FREELIST && !guard.confirm(link, pointer);
            return noticed ? "noticed" : "corrupt";
        } finally {
            domain.offline();
        }
    }

    /** Unlinks and retires the node, and tries to get it back and overwrite it. Returns whether it did. */
    boolean reclaim() {
        meeting.arrive();
        long node;
        try (Guard guard = gate.enter()) {
            node = guard.node(guard.protect(0, link));
            guard.store(link, Pointers.NULL); // a CAS would be a fence, and hide the lack of one in the scheme
            guard.retire(node);
        }
        boolean reused = false;
        for (int attempt = 0; attempt < MAX_REUSE_ATTEMPTS && !reused; attempt++) {
            try (Guard guard = gate.enter()) {
                long fresh = guard.allocate(0, NODE);
                Words.setRelease(fresh + PAYLOAD, OVERWRITTEN);
                guard.retire(fresh);
                reused = fresh == node;
            }
        }
        reclaimerDone = true;
        domain.offline();
        return reused;
    }

    void finish() {
        try (Guard guard = gate.enter()) {
            guard.freeBlock(link);
        }
        domain.offline();
    }
}
