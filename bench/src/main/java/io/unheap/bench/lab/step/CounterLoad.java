package io.unheap.bench.lab.step;

import io.unheap.Engine;
import io.unheap.bench.lab.LabCell;
import io.unheap.memory.CounterKind;
import io.unheap.memory.LockKind;
import io.unheap.memory.NativeCounter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * One shared count. The algorithm is {@code compare-and-set} or {@code fetch-and-add}, the library's counters; {@code
 * locked}; or one of the two probes of Alistarh, Censor-Hillel and Shavit (2014), which run on a bare word so that a
 * step is one atomic instruction.
 */
public final class CounterLoad implements Load {
    /** The counter of steps that came straight after a step of the same thread. */
    public static final String REPEATS = "repeats";

    /** Words are used from the middle of an array this long, where they have their cache lines to themselves. */
    private static final int PADDED = 48;

    private static final int WORD = PADDED / 2;

    private final String algorithm;
    private final Engine engine = LockLoad.smallEngine();
    private final NativeCounter counter;
    private final Step locked = LockLoad.increment(engine.newLock(LockKind.TEST_AND_SET), 0);
    private final AtomicLongArray shared = new AtomicLongArray(PADDED);
    private final List<long[]> recorders = new CopyOnWriteArrayList<>();

    CounterLoad(LabCell cell) {
        algorithm = cell.algorithm();
        counter = engine.newCounter(
                algorithm.equals("compare-and-set") ? CounterKind.COMPARE_AND_SET : CounterKind.FETCH_AND_ADD);
    }

    @Override
    public Step stepFor(int thread) {
        return switch (algorithm) {
            case "compare-and-set", "fetch-and-add" -> (turn, random) -> counter.getAndIncrement();
            case "locked" -> locked;
            case "augmented-cas" -> augmented();
            case "schedule-recorder" -> recorder();
            default -> throw new IllegalArgumentException("no counter named " + algorithm);
        };
    }

    /** Each step is one CAS, and a failed one supplies the next one's expected value. */
    private Step augmented() {
        long[] own = new long[PADDED];
        return (turn, random) -> {
            long expected = own[WORD];
            long found = shared.compareAndExchange(WORD, expected, expected + 1);
            own[WORD] = found == expected ? expected + 1 : found;
            return found == expected ? found : NOTHING;
        };
    }

    /** Tickets from one fetch-and-increment give the order of all steps. */
    private Step recorder() {
        long[] own = new long[PADDED];
        recorders.add(own);
        return (turn, random) -> {
            long ticket = shared.getAndIncrement(WORD);
            own[WORD + 1] += ticket == own[WORD] ? 1 : 0;
            own[WORD] = ticket + 1;
            return ticket;
        };
    }

    @Override
    public Map<String, Long> counters() {
        return recorders.isEmpty()
                ? Map.of()
                : Map.of(
                        REPEATS,
                        recorders.stream().mapToLong(own -> own[WORD + 1]).sum());
    }

    @Override
    public void close() {
        engine.close();
    }
}
