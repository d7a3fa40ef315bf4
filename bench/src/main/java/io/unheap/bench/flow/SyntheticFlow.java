package io.unheap.bench.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Made-up order flow with the broad shape of a liquid stock's: orders cluster near a wandering price, most are deleted
 * soon after they are placed, and the book levels off at about a thousand orders. When the price moves onto resting
 * orders they are executed, so the book never crosses.
 */
public final class SyntheticFlow {
    private static final long MARKET_OPEN_NANOS = 34_200_000_000_000L;
    private static final long MEAN_GAP_NANOS = 40_000_000;
    private static final long TICK = 100;
    private static final long OPENING_TICKS = 50_000;
    private static final long LOT = 100;
    private static final int MEAN_DEPTH_TICKS = 25;
    private static final int TYPICAL_ORDERS = 1_000;
    private static final long STANDARD_SEED = 1;
    private static final long STANDARD_EVENTS = 100_000;

    private final SplittableRandom random;
    /** Oldest first, each with the size that it has left. */
    private final List<Event> live = new ArrayList<>();

    private long time = MARKET_OPEN_NANOS;
    private long midTicks = OPENING_TICKS;
    private boolean sweeping;
    private long nextId = 10_000_000;

    private SyntheticFlow(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Passes the flow that stands in when no file is given, which is the same every time. */
    public static void standard(Consumer<Event> sink) {
        generate(STANDARD_SEED, STANDARD_EVENTS, sink);
    }

    /** Passes {@code count} events to {@code sink}. The seed decides them all. */
    public static void generate(long seed, long count, Consumer<Event> sink) {
        SyntheticFlow flow = new SyntheticFlow(seed);
        for (long i = 0; i < count; i++) {
            sink.accept(flow.next());
        }
    }

    private Event next() {
        time += (long) (random.nextExponential() * MEAN_GAP_NANOS);
        if (sweeping) {
            for (int index = 0; index < live.size(); index++) {
                if (live.get(index).price() == midTicks * TICK) {
                    Event order = live.remove(index);
                    return restate(order, Event.EXECUTION, order.size());
                }
            }
            sweeping = false;
        }
        if (random.nextInt(200) == 0) {
            // The pull towards the opening price keeps prices positive however long the flow.
            midTicks += random.nextLong(2 * OPENING_TICKS) < midTicks ? -1 : 1;
            sweeping = true;
        }
        if (random.nextInt(40) == 0) {
            return new Event(time, Event.HIDDEN_EXECUTION, 0, LOT, midTicks * TICK, random.nextBoolean());
        }
        return random.nextInt(TYPICAL_ORDERS + live.size()) < TYPICAL_ORDERS ? place() : reduce();
    }

    private Event place() {
        boolean buy = random.nextBoolean();
        long depth = 1 + (long) (random.nextExponential() * MEAN_DEPTH_TICKS);
        long size = random.nextInt(4) == 0 ? random.nextLong(1, LOT) : LOT * random.nextInt(1, 4);
        nextId += random.nextInt(1, 1_000);
        Event order = new Event(time, Event.NEW_ORDER, nextId, size, (midTicks + (buy ? -depth : depth)) * TICK, buy);
        live.add(order);
        return order;
    }

    private Event reduce() {
        int index = live.size() - 1 - (int) (live.size() * Math.pow(random.nextDouble(), 3));
        Event order = live.get(index);
        int draw = random.nextInt(100);
        int type = draw < 90 ? Event.DELETE : draw < 99 ? Event.EXECUTION : Event.PARTIAL_CANCEL;
        long taken = type == Event.DELETE ? order.size() : Math.min(order.size(), LOT);
        if (taken == order.size()) {
            live.remove(index);
        } else {
            live.set(index, restate(order, Event.NEW_ORDER, order.size() - taken));
        }
        return restate(order, type, taken);
    }

    private Event restate(Event order, int type, long size) {
        return new Event(time, type, order.id(), size, order.price(), order.buy());
    }
}
