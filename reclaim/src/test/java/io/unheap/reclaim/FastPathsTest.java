package io.unheap.reclaim;

import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;
import io.unheap.reclaim.scheme.InstalledScheme;
import io.unheap.reclaim.scheme.Reclaimer;
import io.unheap.reclaim.scheme.Reservation;
import io.unheap.reclaim.scheme.SchemeSetup;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which hot verbs reach a scheme's own methods, by way of a virtual call. */
class FastPathsTest {
    private static final Shape NODE = Shape.pinnable(1, 32);

    private final List<String> calls = new ArrayList<>();

    @Test
    void aSchemeThatDeclinesEveryShortCutHearsOfEveryVerb() {
        runHotVerbs(Scheme.NONE, new FastPaths(Reads.VIRTUAL, Entry.VIRTUAL, Links.VIRTUAL));
        assertThat(calls).containsExactly("onEntry", "protect", "protect", "hold", "tryPin", "swing", "store");
    }

    @ParameterizedTest
    @EnumSource(Entry.class)
    void enteringCallsNothingUnlessItIsVirtual(Entry entry) {
        runHotVerbs(Scheme.EPOCH, new FastPaths(Reads.PLAIN, entry, Links.PLAIN));
        assertThat(calls).isEqualTo(entry == Entry.VIRTUAL ? List.of("onEntry") : List.of());
    }

    @Test
    void hazardPointersCallNothing() {
        runHotVerbs(Scheme.HAZARD_POINTERS, new FastPaths(Reads.HAZARD, Entry.NOTHING, Links.PLAIN));
        assertThat(calls).isEmpty();
    }

    @Test
    void intervalsCallNothingWithinOneEra() {
        runHotVerbs(Scheme.INTERVAL, new FastPaths(Reads.ERA, Entry.ANNOUNCE, Links.PLAIN));
        assertThat(calls).isEmpty();
    }

    @Test
    void tagsAreCalledOnlyToPin() {
        runHotVerbs(Scheme.NONE, new FastPaths(Reads.PLAIN, Entry.NOTHING, Links.TAGGED));
        assertThat(calls).containsExactly("protect", "tryPin");
    }

    private void runHotVerbs(Scheme lender, FastPaths paths) {
        try (Domain domain = new Domain(Domain.builder().maxBytes(1 << 20), setup -> {
            InstalledScheme real = lender.installer.apply(setup);
            return new InstalledScheme(
                    record -> new Spy(record, setup, real.reclaimers().apply(record), paths));
        })) {
            Gate gate = domain.newGate(2);
            long link;
            long node;
            try (Guard guard = gate.enter()) {
                link = guard.allocateBlock(8);
                node = guard.allocate(0, NODE);
                guard.store(link, node);
            }
            calls.clear();
            try (Guard guard = gate.enter()) {
                long pointer = guard.protect(0, link);
                guard.pin(0, link);
                guard.hold(1, node);
                guard.tryPin(1, node);
                assertThat(guard.confirm(link, pointer) && guard.swing(link, pointer, node))
                        .isTrue();
                guard.store(link, node);
            }
        }
    }

    /** Notes each call, and borrows from a real scheme the slots and the reservation that the short cuts work on. */
    private final class Spy extends Reclaimer {
        private final Reclaimer lender;
        private final FastPaths paths;

        Spy(Participant record, SchemeSetup setup, Reclaimer lender, FastPaths paths) {
            super(record, setup);
            this.lender = lender;
            this.paths = paths;
        }

        @Override
        public FastPaths fastPaths() {
            return paths;
        }

        @Override
        public boolean coversUnlinked() {
            return false;
        }

        @Override
        public long[] hazardSlots() {
            return lender.hazardSlots();
        }

        @Override
        public Reservation reservation() {
            return lender.reservation();
        }

        @Override
        public void onEntry() {
            calls.add("onEntry");
        }

        @Override
        public long protect(int slot, long link) {
            calls.add("protect");
            return lender.protect(slot, link);
        }

        @Override
        public void hold(int slot, long node) {
            calls.add("hold");
            lender.hold(slot, node);
        }

        @Override
        public boolean tryPin(int slot, long node) {
            calls.add("tryPin");
            return lender.tryPin(slot, node);
        }

        @Override
        public boolean swing(long link, long expected, long pointer) {
            calls.add("swing");
            return lender.swing(link, expected, pointer);
        }

        @Override
        public void store(long link, long pointer) {
            calls.add("store");
            lender.store(link, pointer);
        }

        @Override
        public void beforeLeaving() {
            calls.add("beforeLeaving");
        }

        @Override
        public void retire(long node) {
            lender.retire(node);
        }
    }
}
