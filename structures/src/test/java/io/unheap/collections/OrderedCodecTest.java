package io.unheap.collections;

import static io.unheap.collections.OrderedCodec.BYTES;
import static io.unheap.collections.OrderedCodec.DOUBLE;
import static io.unheap.collections.OrderedCodec.INTEGER;
import static io.unheap.collections.OrderedCodec.LONG;
import static io.unheap.collections.OrderedCodec.STRING;
import static io.unheap.collections.OrderedCodec.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.KeyShape.Sample;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The ordered codecs, alone and in random combinations. */
@PropertyDefaults(tries = 400, edgeCases = EdgeCasesMode.NONE, shrinking = ShrinkingMode.OFF)
class OrderedCodecTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    @Provide
    Arbitrary<Sample<?>> samples() {
        return KeyShape.any(3).flatMap(shape -> shape.samples(20));
    }

    @Property(seed = "1")
    void theBytesAndTheComparatorHaveTheOrderOfTheKeys(@ForAll("samples") Sample<?> sample) {
        checkOrder(sample);
    }

    private static <T> void checkOrder(Sample<T> sample) {
        OrderedCodec<T> codec = sample.shape().codec();
        for (T left : sample.keys()) {
            for (T right : sample.keys()) {
                int expected = Integer.signum(sample.shape().order().compare(left, right));
                assertEquals(expected, Integer.signum(Arrays.compareUnsigned(codec.encode(left), codec.encode(right))));
                assertEquals(expected, Integer.signum(codec.comparator().compare(left, right)));
            }
        }
    }

    @Property(seed = "2")
    void decodingUndoesEncoding(@ForAll("samples") Sample<?> sample) {
        checkRoundTrips(sample);
    }

    private static <T> void checkRoundTrips(Sample<T> sample) {
        OrderedCodec<T> codec = sample.shape().codec();
        for (T key : sample.keys()) {
            assertEquals(0, sample.shape().order().compare(key, codec.decode(codec.encode(key))));
        }
    }

    /** Otherwise a view could show a key that it then fails to find. */
    @Property(seed = "3")
    void damagedBytesAreRefusedUnlessTheyAreExactlyThoseOfAKey(@ForAll("samples") Sample<?> sample) {
        checkDamage(sample, new Random(3));
    }

    private static <T> void checkDamage(Sample<T> sample, Random random) {
        OrderedCodec<T> codec = sample.shape().codec();
        for (T key : sample.keys()) {
            byte[] whole = codec.encode(key);
            byte[] damaged = Arrays.copyOf(whole, Math.max(1, whole.length + random.nextInt(-1, 2)));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(-4, 4);
            T decoded;
            try {
                decoded = codec.decode(damaged);
            } catch (IllegalArgumentException refused) {
                assertThat(refused).hasMessageContaining("not a key of this codec");
                continue;
            }
            assertArrayEquals(damaged, codec.encode(decoded));
        }
    }

    @Test
    void theFormatsAreTheDocumentedOnes() {
        assertEquals("61 00 c3 a9", HEX.formatHex(STRING.encode("a\0é")));
        assertEquals("00 01 ff", HEX.formatHex(BYTES.encode(new byte[] {0, 1, -1})));
        assertEquals("7f ff ff fe", HEX.formatHex(INTEGER.encode(-2)));
        assertEquals("80 00 00 00 00 00 01 02", HEX.formatHex(LONG.encode(258L)));
        assertEquals("bf f0 00 00 00 00 00 00", HEX.formatHex(DOUBLE.encode(1.0)));
        assertEquals("40 0f ff ff ff ff ff ff", HEX.formatHex(DOUBLE.encode(-1.0)));
        assertEquals("9e ff", HEX.formatHex(STRING.descending().encode("a")));
        assertEquals(
                "61 01 01 01 02 02 00 80 00 00 07",
                HEX.formatHex(tuple(STRING, INTEGER).encode(List.of("a\0\1\2", 7))));
    }

    @Test
    void stringsAreInCodePointOrderAndNotThatOfCompareTo() {
        String ligature = Character.toString(0xFB01);
        String emoji = Character.toString(0x1_F600);
        assertThat(ligature.compareTo(emoji)).isPositive();
        assertThat(STRING.comparator().compare(ligature, emoji)).isNegative();
    }

    @Test
    void anUnpairedSurrogateIsRefused() {
        for (String broken : List.of("a" + (char) 0xD83D, (char) 0xDE00 + "a")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> STRING.encode(broken))
                    .withMessageContaining("unpaired surrogate");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> tuple(STRING.descending()).encode(List.of(broken)))
                    .withMessageContaining("unpaired surrogate");
        }
    }

    @Test
    void bytesThatNoKeyHasAreRefusedWithTheReason() {
        assertRefused(STRING, "61 ff", "not UTF-8");
        assertRefused(LONG, "80 00", "end too soon");
        assertRefused(INTEGER, "80 00 00 00 00", "a key ends after 4");
        assertRefused(DOUBLE, "ff f8 00 00 00 00 00 01", "NaN");
        assertRefused(tuple(BYTES), "01 03 00", "wrongly escaped");
    }

    private static void assertRefused(OrderedCodec<?> codec, String bytes, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> codec.decode(HEX.parseHex(bytes)))
                .withMessageContainingAll(bytes, reason);
    }

    @Test
    void aTupleOfTheWrongShapeIsRefused() {
        OrderedCodec<List<Object>> codec = tuple(STRING, LONG);
        assertThatThrownBy(() -> codec.encode(List.of("a", 1)))
                .isInstanceOf(ClassCastException.class)
                .hasMessageContainingAll("Long", "1 is of type Integer");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> codec.encode(List.of("a")))
                .withMessageContaining("is 2, but [a] has 1");
        assertThatIllegalArgumentException().isThrownBy(() -> codec.encode(List.of("a", 1L, 2L)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> codec.comparator().compare(List.of("a", 1L), List.of("a", 1L, 2L)));
        assertThatNullPointerException().isThrownBy(() -> codec.encode(Arrays.asList("a", null)));
        assertThatIllegalArgumentException().isThrownBy(OrderedCodec::tuple);
    }

    @Test
    void aLongKeyOutgrowsTheWritersFirstArray() {
        List<Object> key = List.of("x\0".repeat(1_000), -1L);
        OrderedCodec<List<Object>> codec = tuple(STRING, LONG);
        assertEquals(key, codec.decode(codec.encode(key)));
    }

    @Test
    void arraysAreNeverShared() {
        byte[] key = {1, 2};
        assertThat(BYTES.encode(key)).isNotSameAs(key);
        assertThat(BYTES.decode(key)).isNotSameAs(key);
    }
}
