package io.unheap.bench.flow;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Made-up order flow for a whole market. It first places the resting orders, and then trades, with as many orders
 * leaving as arriving.
 *
 * <ul>
 *   <li>The mix of events is that of the NASDAQ sample from LOBSTER: of those that name a live order, 90% delete it, 9%
 *       execute against it and 1% cancel a part.
 *   <li>A symbol's share of the orders is inversely proportional to its rank.
 *   <li>Order ids rise by small steps across all symbols, as an exchange gives them out.
 *   <li>Distances from the middle price, and the ages of the orders that leave, are spread evenly over their orders of
 *       magnitude. So most orders are near the top and leave young, and a few lie deep or rest all day.
 * </ul>
 *
 * Each symbol's middle price stays where it is, and no matching is modelled.
 */
public final class MarketFlow {
    private static final long MARKET_OPEN_NANOS = 34_200_000_000_000L;
    private static final long MEAN_GAP_NANOS = 50_000;
    private static final long TICK = 100;
    private static final int LOT = 100;
    private static final int MAX_DEPTH_TICKS = 500;
    private static final int MIN_MIDDLE_TICKS = 1_000;
    private static final int MAX_MIDDLE_TICKS = 50_000;
    /** The number of live orders stays within this of its target. */
    private static final int MAX_DRIFT = 1_000;

    /** The heap that the generator needs for each resting order. */
    public static final int BYTES_PER_ORDER = Long.BYTES + 3 * Integer.BYTES;

    private final SplittableRandom random;
    private final int restingOrders;
    private final int drift;
    private final int[] middleTicks;
    /** For each symbol, the sum of the weights up to and including its own. */
    private final double[] popularity;

    // The live orders, roughly oldest first. A depth is in ticks from the middle, and negative for a bid.
    private final long[] ids;
    private final int[] symbols;
    private final int[] depths;
    private final int[] sizes;
    private int live;

    private long time = MARKET_OPEN_NANOS;
    private long lastId = 10_000_000;

    private MarketFlow(long seed, int symbolCount, int restingOrders) {
        this.random = new SplittableRandom(seed);
        this.restingOrders = restingOrders;
        this.drift = Math.clamp(restingOrders / 10, 1, MAX_DRIFT);
        this.middleTicks =
                random.ints(symbolCount, MIN_MIDDLE_TICKS, MAX_MIDDLE_TICKS).toArray();
        this.popularity = new double[symbolCount];
        Arrays.setAll(popularity, symbol -> 1.0 / (symbol + 1));
        Arrays.parallelPrefix(popularity, Double::sum);
        this.ids = new long[restingOrders + drift];
        this.symbols = new int[ids.length];
        this.depths = new int[ids.length];
        this.sizes = new int[ids.length];
    }

    /** Passes {@code restingOrders} new orders and then {@code events} of trading to a sink. The seed decides all. */
    public static void generate(long seed, int symbols, int restingOrders, long events, Consumer<Event> sink) {
        MarketFlow flow = new MarketFlow(seed, symbols, restingOrders);
        for (int i = 0; i < restingOrders; i++) {
            sink.accept(flow.place());
        }
        for (long i = 0; i < events; i++) {
            sink.accept(flow.trade());
        }
    }

    private Event trade() {
        time += (long) (random.nextExponential() * MEAN_GAP_NANOS);
        if (random.nextInt(40) == 0) {
            int symbol = nextSymbol();
            return new Event(
                    time, Event.HIDDEN_EXECUTION, symbol, 0, LOT, middleTicks[symbol] * TICK, random.nextBoolean());
        }
        return live <= restingOrders + random.nextInt(-drift, drift) ? place() : reduce();
    }

    private Event place() {
        int order = live++;
        lastId += random.nextInt(1, 5);
        ids[order] = lastId;
        symbols[order] = nextSymbol();
        depths[order] = logUniform(MAX_DEPTH_TICKS) * (random.nextBoolean() ? -1 : 1);
        sizes[order] = random.nextInt(4) == 0 ? random.nextInt(1, LOT) : LOT * random.nextInt(1, 4);
        return event(Event.NEW_ORDER, order, sizes[order]);
    }

    private Event reduce() {
        int order = live - logUniform(live);
        int draw = random.nextInt(100);
        int type = draw < 90 ? Event.DELETE : draw < 99 ? Event.EXECUTION : Event.PARTIAL_CANCEL;
        int taken = type == Event.DELETE ? sizes[order] : Math.min(sizes[order], LOT);
        Event event = event(type, order, taken);
        sizes[order] -= taken;
        if (sizes[order] == 0) {
            int last = --live;
            ids[order] = ids[last];
            symbols[order] = symbols[last];
            depths[order] = depths[last];
            sizes[order] = sizes[last];
        }
        return event;
    }

    private Event event(int type, int order, int size) {
        long price = (middleTicks[symbols[order]] + depths[order]) * TICK;
        return new Event(time, type, symbols[order], ids[order], size, price, depths[order] < 0);
    }

    private int nextSymbol() {
        int found = Arrays.binarySearch(popularity, random.nextDouble(popularity[popularity.length - 1]));
        return found >= 0 ? found : -found - 1;
    }

    /** Returns a number from 1 to {@code max}, as likely to be from 1 to 9 as from 10 to 99. */
    private int logUniform(int max) {
        return Math.min(max, (int) Math.exp(random.nextDouble() * Math.log(max + 1.0)));
    }
}
