package io.unheap.bench.flow;

/**
 * One row of order flow. As words, in a spool or a queue:
 *
 * <pre>
 * 0 time   1 size (60 bits), type (3), buy (1)   2 order id   3 price
 * </pre>
 *
 * @param time nanoseconds after midnight
 * @param price dollars times 10,000
 */
public record Event(long time, int type, long id, long size, long price, boolean buy) {
    public static final int NEW_ORDER = 1;
    public static final int PARTIAL_CANCEL = 2;
    public static final int DELETE = 3;
    public static final int EXECUTION = 4;
    public static final int HIDDEN_EXECUTION = 5;
    public static final int HALT = 7;
    /** Far above any real order, and low enough that millions of them add up without overflow. */
    public static final long MAX_SIZE = 1_000_000_000_000L;

    public static final int WORDS = 4;
    private static final int TIME = 0;
    private static final int DETAILS = 1;
    private static final int ID = 2;
    private static final int PRICE = 3;
    private static final int TYPE_SHIFT = 1;
    private static final int TYPE_MASK = 7;
    private static final int SIZE_SHIFT = 4;

    /** Receives an event's fields, so that reading words allocates nothing. */
    public interface Handler {
        void on(long time, int type, long id, long size, long price, boolean buy);
    }

    /** Writes the event as the first {@link #WORDS} words of an array. */
    public void encode(long[] words) {
        words[TIME] = time;
        words[DETAILS] = (size << SIZE_SHIFT) | ((long) type << TYPE_SHIFT) | (buy ? 1 : 0);
        words[ID] = id;
        words[PRICE] = price;
    }

    /** Passes the event that starts at {@code words[at]} to a handler. */
    public static void decode(long[] words, int at, Handler handler) {
        long details = words[at + DETAILS];
        handler.on(
                words[at + TIME],
                (int) (details >> TYPE_SHIFT) & TYPE_MASK,
                words[at + ID],
                details >> SIZE_SHIFT,
                words[at + PRICE],
                (details & 1) != 0);
    }

    /** Passes this event to a handler. */
    public void passTo(Handler handler) {
        handler.on(time, type, id, size, price, buy);
    }
}
