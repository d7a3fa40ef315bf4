package io.unheap.defaults.sortedbytesmap;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Families of keys, each of which is hard in its own way for a search that reads only a few bits of a key. */
enum KeyShape {
    /** They differ early, share a long run, and end in a time. */
    SERIES,
    /** Short, of the bytes 0x00, 0x01 and 0xFF alone, so that many are prefixes of each other or look like padding. */
    NESTED,
    RANDOM,
    /** They share more than a node's template holds, and lie on both sides of the length that a search copies. */
    LONG_PREFIX,
    /** They differ in a few single bits, far apart. */
    SCATTERED;

    private static final List<String> SERVICES = List.of("auth", "checkout", "checkout-v2", "search");
    private static final byte[] EXTREMES = {0, 1, -1};

    byte[] next(SplittableRandom random) {
        return switch (this) {
            case SERIES ->
                series(SERVICES.get(random.nextInt(SERVICES.size())), 39 + random.nextInt(4), random.nextInt(200));
            case NESTED -> endWithExtremes(new byte[random.nextInt(10)], 0, random);
            case RANDOM -> {
                byte[] key = new byte[random.nextInt(20)];
                random.nextBytes(key);
                yield key;
            }
            case LONG_PREFIX -> {
                byte[] key = new byte[253 + random.nextInt(9)];
                Arrays.fill(key, (byte) 'p');
                yield endWithExtremes(key, 253, random);
            }
            case SCATTERED -> {
                byte[] key = new byte[170];
                for (int at = 3; at < key.length; at += 15) {
                    key[at] = (byte) (random.nextInt(2) << (at % 8));
                }
                yield key;
            }
        };
    }

    static byte[] series(String service, int host, int tick) {
        return ("eu-west/" + service + "/host-" + Integer.toString(1000 + host).substring(1) + "/"
                        + (1_700_000_000_000L + 15_000L * tick))
                .getBytes(US_ASCII);
    }

    private static byte[] endWithExtremes(byte[] key, int from, SplittableRandom random) {
        for (int at = from; at < key.length; at++) {
            key[at] = EXTREMES[random.nextInt(EXTREMES.length)];
        }
        return key;
    }
}
