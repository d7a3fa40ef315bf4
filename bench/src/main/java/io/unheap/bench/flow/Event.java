package io.unheap.bench.flow;

/**
 * One row of order flow. As words, in a spool:
 *
 * <pre>
 * 0 time   1 size (44 bits), symbol (16), type (3), buy (1)   2 order id   3 price
 * </pre>
 *
 * @param time nanoseconds after midnight
 * @param symbol which stock it is for, counted from 0
 * @param price dollars times 10,000
 */
public record Event(long time, int type, int symbol, long id, long size, long price, boolean buy) {
    public static final int NEW_ORDER = 1;
    public static final int PARTIAL_CANCEL = 2;
    public static final int DELETE = 3;
    public static final int EXECUTION = 4;
    public static final int HIDDEN_EXECUTION = 5;
    public static final int HALT = 7;
    /** Far above any real order, and low enough that millions of them add up without overflow. */
    public static final long MAX_SIZE = 1_000_000_000_000L;

    public static final int MAX_SYMBOLS = 1 << 16;

    public static final int WORDS = 4;
    private static final int TIME = 0;
    private static final int DETAILS = 1;
    private static final int ID = 2;
    private static final int PRICE = 3;
    private static final int TYPE_SHIFT = 1;
    private static final int TYPE_MASK = 7;
    private static final int SYMBOL_SHIFT = 4;
    private static final int SIZE_SHIFT = 20;

    /** An event in a flow that has only one stock. */
    public Event(long time, int type, long id, long size, long price, boolean buy) {
        this(time, type, 0, id, size, price, buy);
    }

    /** Writes the event as the first {@link #WORDS} words of an array. */
    public void encode(long[] words) {
        words[TIME] = time;
        words[DETAILS] =
                (size << SIZE_SHIFT) | ((long) symbol << SYMBOL_SHIFT) | ((long) type << TYPE_SHIFT) | (buy ? 1 : 0);
        words[ID] = id;
        words[PRICE] = price;
    }

    /** Returns the time of the event that starts at {@code words[at]}. */
    public static long timeAt(long[] words, int at) {
        return words[at + TIME];
    }

    /** Returns the type of the event that starts at {@code words[at]}. */
    public static int typeAt(long[] words, int at) {
        return (int) (words[at + DETAILS] >> TYPE_SHIFT) & TYPE_MASK;
    }

    /** Returns the symbol of the event that starts at {@code words[at]}. */
    public static int symbolAt(long[] words, int at) {
        return (int) (words[at + DETAILS] >> SYMBOL_SHIFT) & (MAX_SYMBOLS - 1);
    }

    /** Returns the order id of the event that starts at {@code words[at]}. */
    public static long idAt(long[] words, int at) {
        return words[at + ID];
    }

    /** Returns the size of the event that starts at {@code words[at]}. */
    public static long sizeAt(long[] words, int at) {
        return words[at + DETAILS] >> SIZE_SHIFT;
    }

    /** Returns the price of the event that starts at {@code words[at]}. */
    public static long priceAt(long[] words, int at) {
        return words[at + PRICE];
    }

    /** Returns the side of the event that starts at {@code words[at]}. */
    public static boolean buyAt(long[] words, int at) {
        return (words[at + DETAILS] & 1) != 0;
    }
}
