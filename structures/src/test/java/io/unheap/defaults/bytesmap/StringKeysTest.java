package io.unheap.defaults.bytesmap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesMap;
import io.unheap.collections.Codec;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The typed view for {@link Codec#STRING} keys, which never makes a key's bytes. */
class StringKeysTest {
    /** The ends of each UTF-8 length, and characters whose low byte is an ASCII one. */
    private static final int[] POINTS = {
        0, 'b', 0x7F, 0x80, 0xFF, 0x100, 0x161, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x1_0000, 0x1_F600, 0x10_FFFF
    };

    /** Returns a run of one letter with up to two other characters in it, so that many keys are nearly equal. */
    private static String key(SplittableRandom random) {
        int[] points = "a".repeat(random.nextInt(27)).codePoints().toArray();
        for (int changes = random.nextInt(3); changes > 0 && points.length > 0; changes--) {
            points[random.nextInt(points.length)] = POINTS[random.nextInt(random.nextBoolean() ? 3 : POINTS.length)];
        }
        return new String(points, 0, points.length);
    }

    @Test
    void aStringAndItsBytesNameTheSameEntryEvenWhenHashesCollide() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            for (BytesMap bytes : List.of(rig.own(rig.engine.newBytesMap()), rig.own(Colliding.map(rig.engine)))) {
                Map<String, Long> map = bytes.asMap(Codec.STRING, Codec.LONG);
                Map<String, Long> model = new HashMap<>();
                SplittableRandom random = new SplittableRandom(7);
                for (long i = 0; i < 6_000; i++) {
                    String key = key(random);
                    long value = i % 3;
                    switch (random.nextInt(7)) {
                        case 0 -> assertEquals(model.put(key, value), map.put(key, value));
                        case 1 -> assertEquals(model.putIfAbsent(key, value), map.putIfAbsent(key, value));
                        case 2 -> assertEquals(model.replace(key, value), map.replace(key, value));
                        case 3 -> assertEquals(model.replace(key, value, 1L), map.replace(key, value, 1L));
                        case 4 -> assertEquals(model.remove(key), map.remove(key));
                        case 5 -> assertEquals(model.remove(key, value), map.remove(key, value));
                        default ->
                            assertEquals(
                                    model.put(key, value) == null,
                                    bytes.put(key.getBytes(UTF_8), Codec.LONG.encode(value)));
                    }
                    Long expected = model.get(key);
                    assertEquals(expected, map.get(key), key);
                    assertEquals(expected != null, map.containsKey(key));
                    assertEquals(model.getOrDefault(key, -1L), map.getOrDefault(key, -1L));
                    assertArrayEquals(
                            expected == null ? null : Codec.LONG.encode(expected), bytes.get(key.getBytes(UTF_8)));
                    if (i % 500 == 499) {
                        assertEquals(model, new HashMap<>(map));
                        model.clear();
                        map.clear();
                    }
                }
            }
        }
    }

    @Test
    void aKeyWithNoUtf8FormOrTooLongAOneIsRefused() {
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            Map<String, Long> map = rig.own(rig.engine.newBytesMap()).asMap(Codec.STRING, Codec.LONG);
            Map<String, String> refusals = Map.of(
                    "\uD800",
                    "unpaired surrogate",
                    "\uDC00\uD800",
                    "unpaired surrogate",
                    "eight ch\uD800x",
                    "unpaired surrogate",
                    "more than sixteen characters\uDC00",
                    "unpaired surrogate",
                    "é".repeat(BytesMap.MAX_KEY_BYTES / 2 + 1),
                    "key must be at most 1048576");
            refusals.forEach((key, cause) -> {
                for (Runnable use : List.<Runnable>of(
                        () -> assertNull(map.get(key)),
                        () -> assertFalse(map.containsKey(key)),
                        () -> map.put(key, 1L),
                        () -> map.remove(key))) {
                    assertThatIllegalArgumentException().isThrownBy(use::run).withMessageContaining(cause);
                }
            });
            assertTrue(map.isEmpty());
        }
    }

    @Test
    void numbersAreReadAsTheirCodecsReadThem() {
        try (Rig rig = new Rig(Scheme.EPOCH)) {
            BytesMap bytes = rig.own(rig.engine.newBytesMap());
            Map<String, Integer> integers = bytes.asMap(Codec.STRING, Codec.INTEGER);
            Map<String, Double> doubles = bytes.asMap(Codec.STRING, Codec.DOUBLE);
            integers.put("integer", Integer.MIN_VALUE);
            doubles.put("double", -0.0);
            assertEquals(Integer.MIN_VALUE, integers.get("integer"));
            assertEquals(-0.0, doubles.get("double"));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> doubles.get("integer"))
                    .withMessageContaining("8 bytes, but 4");
            assertThatIllegalArgumentException().isThrownBy(() -> integers.put("double", 1));
            assertEquals(-0.0, doubles.get("double"));

            bytes.put("nan".getBytes(UTF_8), Codec.LONG.encode(-1L)); // not the bits that the codec writes for it
            assertTrue(doubles.replace("nan", Double.NaN, 1.0));
            bytes.close();
            assertThatIllegalStateException().isThrownBy(() -> assertNull(doubles.get("double")));
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void mergesAreAtomic(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            Map<String, Long> map = rig.own(rig.engine.newBytesMap()).asMap(Codec.STRING, Codec.LONG);
            List<String> keys = List.of("IBM", "account-100000", "Zürich");
            Threads.runAll(4, thread -> {
                for (int i = 0; i < 1_500; i++) {
                    map.merge(keys.get(i % 3), 1L, Long::sum);
                }
            });
            assertThat(map.values()).containsExactly(2_000L, 2_000L, 2_000L);
        }
    }
}
