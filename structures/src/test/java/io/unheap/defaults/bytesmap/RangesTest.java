package io.unheap.defaults.bytesmap;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesMap.RangeRemapper;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.BytesMapKind;
import io.unheap.testing.Rig;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The methods of {@link BytesMap} that take an offset and a length. */
@ParameterizedClass
@EnumSource(BytesMapKind.class)
class RangesTest {
    private static final List<Method> RANGED = Arrays.stream(BytesMap.class.getMethods())
            .filter(method -> Arrays.asList(method.getParameterTypes()).contains(int.class))
            .sorted(Comparator.comparing(Method::toString))
            .toList();

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final BytesMap map;

    RangesTest(BytesMapKind kind) {
        map = rig.own(kind.create(rig.engine));
    }

    @AfterEach
    void auditMemory() {
        rig.close();
    }

    /** Returns a map that has only the released methods of its own, as one written outside the library would. */
    private static BytesMap foreign(BytesMap inner) {
        InvocationHandler handler = (proxy, method, arguments) -> method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : method.invoke(inner, arguments);
        return (BytesMap)
                Proxy.newProxyInstance(BytesMap.class.getClassLoader(), new Class<?>[] {BytesMap.class}, handler);
    }

    @Test
    void aShortKeyIsFoundAfterItsBufferHasHeldALongerOne() {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        for (String symbol : List.of("IBM", "GOOGL")) {
            int length = buffer.putStringWithoutLengthAscii(0, symbol);
            assertTrue(map.put(buffer, 0, length, buffer, 0, length));
        }
        int length = buffer.putStringWithoutLengthAscii(0, "IBM");
        assertArrayEquals("IBM".getBytes(US_ASCII), map.get(buffer, 0, length));
        assertArrayEquals("GOOGL".getBytes(US_ASCII), map.get("GOOGL".getBytes(US_ASCII)));
    }

    @Test
    void aBufferWithNoRangeStillMeansItsWholeCapacity() {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer(128);
        buffer.putStringWithoutLengthAscii(0, "IBM");
        map.put(buffer, buffer);
        assertThat(map.get(buffer.byteArray())).hasSize(128);
    }

    /** The foreign map copies each range and calls the method for whole arrays, so it is the model. */
    @Test
    void everyRangeActsAsACopyOfItsBytesWould() throws Exception {
        assertThat(RANGED).hasSize(20);
        for (BytesMap ours : List.of(map, rig.own(Colliding.map(rig.engine)))) {
            BytesMap model = foreign(rig.own(rig.engine.newBytesMap()));
            SplittableRandom random = new SplittableRandom(5);
            for (int i = 0; i < 4_000; i++) {
                Method method = RANGED.get(random.nextInt(RANGED.size()));
                Object[] arguments = arguments(method, random);
                Object expected = method.invoke(model, arguments);
                assertTrue(Objects.deepEquals(expected, method.invoke(ours, arguments)), method::toString);
                assertEquals(model.size(), ours.size());
                model.forEach((key, value) -> assertArrayEquals(value.toByteArray(), ours.get(key.toByteArray())));
            }
        }
    }

    /** Each input is one of a few contents, at a random offset amid noise. */
    private static Object[] arguments(Method method, SplittableRandom random) {
        int[] lengths = {0, 3, 8, 21};
        List<Object> arguments = new ArrayList<>();
        Class<?>[] types = method.getParameterTypes();
        while (arguments.size() < types.length) {
            Class<?> type = types[arguments.size()];
            if (type == Consumer.class) {
                arguments.add((Consumer<BytesView>) view -> assertThat(lengths).contains(view.length()));
                continue;
            }
            int offset = random.nextInt(9);
            int length = lengths[random.nextInt(lengths.length)];
            byte[] bytes = new byte[offset + length + random.nextInt(3)];
            random.nextBytes(bytes);
            for (int i = 0; i < length; i++) {
                bytes[offset + i] = (byte) (length - 2 * i);
            }
            arguments.add(type == byte[].class ? bytes : new UnsafeBuffer(bytes));
            arguments.add(offset);
            RangeRemapper remapper = old -> old != null && old.length() == length ? RangeRemapper.NO_VALUE : length;
            arguments.add(types[arguments.size()] == int.class ? length : remapper);
        }
        return arguments.toArray();
    }

    @Test
    void aRangeOutsideItsInputIsRefusedByName() {
        int[][] ranges = {{-1, 1}, {0, -2}, {0, 99}, {99, 0}, {1, Integer.MAX_VALUE}, {Integer.MAX_VALUE, 1}};
        for (BytesMap subject : List.of(map, foreign(map))) {
            for (Method method : RANGED) {
                int inputs = method.getParameterCount() / 3;
                for (int input = 0; input < inputs; input++) {
                    boolean expected =
                            input == 1 && (inputs == 3 || method.getName().equals("remove"));
                    String name = expected ? "expected" : "value";
                    for (int[] range : ranges) {
                        Object[] arguments = arguments(method, new SplittableRandom(1));
                        arguments[3 * input + 1] = range[0];
                        RangeRemapper remapper = old -> range[1];
                        arguments[3 * input + 2] = arguments[3 * input + 2] instanceof Integer ? range[1] : remapper;
                        assertThatThrownBy(() -> method.invoke(subject, arguments))
                                .rootCause()
                                .isInstanceOf(IllegalArgumentException.class)
                                .hasMessageStartingWith((input == 0 ? "key" : name) + "'s offset and length")
                                .hasMessageEndingWith(range[0] + " and " + range[1]);
                    }
                }
            }
        }
        assertTrue(map.isEmpty());
    }

    @Test
    void theLimitOnAKeyAppliesToItsRangeAndNotItsArray() {
        byte[] large = new byte[BytesMap.MAX_KEY_BYTES + 1];
        assertTrue(map.put(large, 1, BytesMap.MAX_KEY_BYTES, large, 0, 1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> map.containsKey(large, 0, large.length))
                .withMessageContaining("key must be at most 1048576");
    }

    @Test
    void aBufferWithANegativeCapacityIsRefused() {
        DirectBuffer negative = new UnsafeBuffer(new byte[8]) {
            @Override
            public int capacity() {
                return -64;
            }
        };
        DirectBuffer sound = new UnsafeBuffer(new byte[8]);
        BytesQueue queue = rig.own(rig.engine.newBytesQueue());
        List<Runnable> writes = List.of(
                () -> map.put(negative, sound),
                () -> map.put(sound, negative),
                () -> map.put(sound, 0, 8, negative, 0, 8),
                () -> map.compute(sound, old -> negative),
                () -> queue.offer(negative, 0, 8));
        for (Runnable write : writes) {
            assertThatIllegalArgumentException().isThrownBy(write::run).withMessageContaining("negative capacity: -64");
        }
        assertTrue(map.isEmpty() && queue.isEmpty());
    }

    @Test
    void aBufferThatChangesItsSizeDuringTheCallCannotOverrunItsRecord() {
        DirectBuffer key = new UnsafeBuffer(new byte[8]);
        DirectBuffer shrinking = new UnsafeBuffer(new byte[64]) {
            @Override
            public int capacity() {
                wrap(new byte[16]);
                return 64;
            }
        };
        assertThatThrownBy(() -> map.put(key, 0, 8, shrinking, 0, 64)).isInstanceOf(IndexOutOfBoundsException.class);
        assertFalse(map.containsKey(key));

        DirectBuffer growing = new UnsafeBuffer(new byte[4096]) {
            private int asked;

            @Override
            public int capacity() {
                return asked++ == 0 ? 16 : 4096;
            }
        };
        map.put(key, growing);
        assertThat(map.get(key, 0, 8)).hasSize(16);
    }
}
