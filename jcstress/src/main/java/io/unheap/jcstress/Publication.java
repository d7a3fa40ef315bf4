package io.unheap.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.unheap.Engine;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSet;
import io.unheap.collections.LongStack;
import io.unheap.collections.NativeCollection;
import io.unheap.memory.Words;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * Whoever finds an element sees all of it, and all that its writer did before adding it, on the heap and off it. The
 * states take the default collections in turn.
 */
@JCStressTest
@Outcome(id = ".*, (absent|whole)", expect = ACCEPTABLE)
@Outcome(expect = FORBIDDEN, desc = "The element came without what was written before it")
@State
public class Publication {
    private static final Engine ENGINE = Engine.builder().maxBytes(1L << 30).build();
    private static final AtomicInteger TURN = new AtomicInteger();
    private static final long KEY = 7;
    private static final long VALUE = 0x0123_4567_89AB_CDEFL;
    private static final long ABSENT = -1;
    private static final List<Supplier<Carrier>> KINDS = List.of(
            () -> of("map", ENGINE.newMap()),
            () -> of("sorted-map", ENGINE.newSortedMap()),
            () -> {
                LongSet set = ENGINE.newSet();
                return new Carrier("set", set, set::add, () -> set.contains(VALUE) ? VALUE : ABSENT);
            },
            () -> {
                LongQueue queue = ENGINE.newQueue();
                return new Carrier("queue", queue, queue::offer, () -> queue.pollOrDefault(ABSENT));
            },
            () -> {
                LongStack stack = ENGINE.newStack();
                return new Carrier("stack", stack, stack::push, () -> stack.popOrDefault(ABSENT));
            });

    private record Carrier(String kind, NativeCollection collection, LongConsumer add, LongSupplier find) {}

    private final Carrier carrier =
            KINDS.get(Math.floorMod(TURN.getAndIncrement(), KINDS.size())).get();
    private final Meeting meeting = new Meeting();
    private final long offHeap = Scratch.word();
    private long onHeap;

    private static Carrier of(String kind, LongMap map) {
        return new Carrier(kind, map, value -> map.put(KEY, value), () -> map.getOrDefault(KEY, ABSENT));
    }

    @Actor
    public void writer() {
        meeting.arrive();
        onHeap = VALUE;
        Words.set(offHeap, VALUE);
        carrier.add().accept(VALUE);
    }

    @Actor
    public void reader(LL_Result r) {
        meeting.arrive();
        long found = carrier.find().getAsLong();
        boolean whole = found == VALUE && onHeap == VALUE && Words.get(offHeap) == VALUE;
        r.r1 = carrier.kind();
        r.r2 = found == ABSENT ? "absent" : whole ? "whole" : "partial";
    }

    @Arbiter
    public void close() {
        carrier.collection().close();
    }
}
