package io.unheap.bench.lab.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * One thread's numbered keys of bytes. They are put together from small tables, so that getting one misses no cache.
 *
 * <p>They are 16 random bytes, or with {@link Setting#SERIES_KEYS} like {@code eu-west/checkout/host-042/1700000015000}. Those
 * are numbered as telemetry arrives: one point for each of 1,000 series, and then the next, 15 seconds later.
 */
public final class ByteKeys {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final List<String> REGIONS = List.of("ap-south", "eu-west", "us-east", "us-west");
    private static final List<String> SERVICES = List.of("auth", "billing", "checkout", "inventory", "search");
    private static final int SERIES = 1_000;
    private static final long FIRST_TIME = 1_700_000_000_000L;
    private static final long INTERVAL = 15_000;

    private final byte[] random = new byte[2 * Long.BYTES];
    /** A key of each series, whose time is written over. */
    private final byte[][] series;

    private final byte[][] times;

    public ByteKeys(LabCell cell) {
        boolean named = cell.has(Setting.SERIES_KEYS);
        series = IntStream.range(0, named ? SERIES : 0)
                .mapToObj(ByteKeys::firstKeyOf)
                .toArray(byte[][]::new);
        times = IntStream.range(0, named ? Math.ceilDiv(cell.keys(), SERIES) : 0)
                .mapToObj(tick -> Long.toString(FIRST_TIME + INTERVAL * tick).getBytes(US_ASCII))
                .toArray(byte[][]::new);
    }

    private static byte[] firstKeyOf(int series) {
        String region = REGIONS.get(series % REGIONS.size());
        String service = SERVICES.get(series / REGIONS.size() % SERVICES.size());
        int host = series / (REGIONS.size() * SERVICES.size());
        return String.format(Locale.ROOT, "%s/%s/host-%03d/%d", region, service, host, FIRST_TIME)
                .getBytes(US_ASCII);
    }

    /** Returns a key, in an array that a later call overwrites. */
    public byte[] get(int number) {
        if (series.length == 0) {
            long first = KeySamples.scatter(KeySamples.scatter(number + 1L));
            WORDS.set(random, 0, first);
            WORDS.set(random, Long.BYTES, KeySamples.scatter(first));
            return random;
        }
        byte[] key = series[number % SERIES];
        byte[] time = times[number / SERIES];
        System.arraycopy(time, 0, key, key.length - time.length, time.length);
        return key;
    }
}
