package io.unheap.bytes;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.BytesMap;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import uk.co.real_logic.sbe.ir.generated.FrameCodecDecoder;
import uk.co.real_logic.sbe.ir.generated.FrameCodecEncoder;
import uk.co.real_logic.sbe.ir.generated.MessageHeaderDecoder;
import uk.co.real_logic.sbe.ir.generated.MessageHeaderEncoder;

/** Views as Agrona buffers. */
class ViewBufferTest {
    private static final int LENGTH = 24;
    private static final byte[] TEXT = "abcdefghijklmnopqrstuvwx".getBytes(US_ASCII);

    /** The methods that read or write the bytes. */
    private static final List<Method> ACCESSORS = Arrays.stream(MutableDirectBuffer.class.getMethods())
            .filter(method -> method.getName().matches("(get|put|parse|set).*"))
            .sorted(Comparator.comparing(Method::toString))
            .toList();

    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);
    private final BytesQueue queue = rig.own(rig.engine.newBytesQueue());

    @AfterEach
    void auditMemory() {
        rig.close();
    }

    @Test
    void floatsAndDoublesAreLittleEndianAtAnyOffset() {
        queue.offer(13, view -> {
            view.putFloat(1, -1.5f);
            view.putDouble(5, Math.PI);
            assertThatThrownBy(() -> view.putDouble(6, 0)).isInstanceOf(IndexOutOfBoundsException.class);
        });
        assertTrue(queue.poll(view -> {
            ByteBuffer copy = ByteBuffer.wrap(view.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
            assertThat(view.getFloat(1)).isEqualTo(-1.5f).isEqualTo(copy.getFloat(1));
            assertThat(view.getDouble(5)).isEqualTo(Math.PI).isEqualTo(copy.getDouble(5));
            for (int offset : new int[] {-1, 6, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
                assertThatThrownBy(() -> view.getDouble(offset))
                        .isInstanceOf(IndexOutOfBoundsException.class)
                        .hasMessageContaining("the view's 13 bytes");
            }
        }));
    }

    @Test
    void generatedSbeCodecsWriteAndReadInPlace() {
        queue.offer(
                64,
                view -> new FrameCodecEncoder()
                        .wrapAndApplyHeader(view.asBuffer(), 0, new MessageHeaderEncoder())
                        .irId(7)
                        .irVersion(-8)
                        .schemaVersion(9)
                        .packageName("Zürich")
                        .putNamespaceName(new UnsafeBuffer(TEXT), 1, 10)
                        .putSemanticVersion(TEXT, 0, 3));
        assertTrue(queue.poll(view -> {
            assertFalse(view.asBuffer() instanceof MutableDirectBuffer);
            FrameCodecDecoder frame =
                    new FrameCodecDecoder().wrapAndApplyHeader(view.asBuffer(), 0, new MessageHeaderDecoder());
            assertEquals(List.of(7, -8, 9), List.of(frame.irId(), frame.irVersion(), frame.schemaVersion()));
            assertEquals("Zürich", frame.packageName());
            ExpandableArrayBuffer copy = new ExpandableArrayBuffer(2);
            assertEquals("bcdefghijk", copy.getStringWithoutLengthAscii(0, frame.getNamespaceName(copy, 0, 99)));
            UnsafeBuffer wrapper = new UnsafeBuffer();
            frame.wrapSemanticVersion(wrapper);
            assertEquals("abc", wrapper.getStringWithoutLengthAscii(0, wrapper.capacity()));
        }));
    }

    @Test
    void everyAccessorActsAsAgronasOwnBufferDoes() {
        List<String> contents = List.of(
                "-9223372036854775808 -0-", "92233720368547758079223.", "-21474836482147483647008", "\3\0\0\0\0\0\0\2");
        Set<Method> succeeded = new HashSet<>();
        queue.offer(LENGTH, view -> {
            for (Method method : ACCESSORS) {
                for (int seed = 0; seed < 300; seed++) {
                    byte[] start = Arrays.copyOf(contents.get(seed % 4).getBytes(US_ASCII), LENGTH);
                    UnsafeBuffer model = new UnsafeBuffer(start.clone());
                    view.copyFrom(0, start, 0, LENGTH);
                    String expected = outcome(method, model, seed);
                    String actual = outcome(method, view.asBuffer(), seed);
                    String call = method + " with " + Arrays.deepToString(arguments(method, seed));
                    assertEquals(expected, actual, call);
                    assertArrayEquals(actual.equals("refused") ? start : model.byteArray(), view.toByteArray(), call);
                    if (!actual.equals("refused")) {
                        succeeded.add(method);
                    }
                }
            }
        });
        assertThat(succeeded).containsAll(ACCESSORS);
    }

    /** Describes a call's result, and what it left in its arguments. */
    private static String outcome(Method method, DirectBuffer buffer, int seed) {
        Object[] arguments = arguments(method, seed);
        try {
            StringBuilder outcome = new StringBuilder().append(method.invoke(buffer, arguments));
            for (Object argument : arguments) {
                if (argument instanceof ByteBuffer bytes) {
                    outcome.append(bytes.position()).append(bytes.arrayOffset() + Arrays.toString(bytes.array()));
                } else if (argument instanceof DirectBuffer bytes) {
                    outcome.append(Arrays.toString(bytes.byteArray()));
                } else {
                    outcome.append(Arrays.deepToString(new Object[] {argument}));
                }
            }
            return outcome.toString();
        } catch (InvocationTargetException e) {
            assertThat(e.getCause()).isInstanceOfAny(IndexOutOfBoundsException.class, IllegalArgumentException.class);
            return "refused";
        } catch (IllegalAccessException e) {
            throw new LinkageError(method.toString(), e);
        }
    }

    private static Object[] arguments(Method method, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        // Agrona does not check that a length or a natural number is at least 0, so those are left out.
        boolean signed = method.getName().matches("put(Int|Long)(Ascii)?|get(Byte|Short|Char|Int|Long|Bytes)");
        return Arrays.stream(method.getParameterTypes())
                .map(type -> argument(type, random, signed ? -1 : 0))
                .toArray();
    }

    private static @Nullable Object argument(Class<?> type, SplittableRandom random, int least) {
        byte[] bytes = Arrays.copyOf(TEXT, random.nextInt(LENGTH));
        return switch (type.getSimpleName()) {
            case "int" -> random.nextInt(least, random.nextBoolean() ? 3 : LENGTH + 2);
            case "long" -> (random.nextBoolean() ? Long.MIN_VALUE : random.nextLong()) >>> (least + 1);
            case "short" -> (short) random.nextInt();
            case "char" -> (char) random.nextInt();
            case "byte" -> (byte) random.nextInt();
            case "float" -> random.nextFloat();
            case "double" -> random.nextDouble();
            case "ByteOrder" -> random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            case "String", "CharSequence" -> random.nextInt(8) == 0 ? null : "Zürich €5".substring(random.nextInt(9));
            case "Appendable" -> new StringWriter();
            case "byte[]" -> bytes;
            case "ByteBuffer" -> ByteBuffer.wrap(bytes).position(bytes.length / 4);
            default -> new UnsafeBuffer(bytes);
        };
    }

    @Test
    void aCopyWithinOneBufferMayOverlapAndOneToAByteBufferMayPassItsLimit() {
        queue.offer(LENGTH, view -> {
            MutableDirectBuffer buffer = view.asBuffer();
            buffer.putBytes(0, TEXT);
            buffer.putBytes(2, buffer, 0, 20);
            buffer.putBytes(0, buffer, 1, 20);
            ByteBuffer copy = ByteBuffer.allocate(LENGTH).limit(0);
            buffer.getBytes(0, copy, 0, LENGTH);
            assertEquals("babcdefghijklmnopqrsstwx", new String(copy.array(), US_ASCII));
            assertThatThrownBy(() -> buffer.putNaturalIntAscii(0, -1)).hasMessageContaining("at least 0");
        });
    }

    @Test
    void aBufferWorksOnlyWhenAndWhereItsViewDoes() {
        List<DirectBuffer> kept = new ArrayList<>();
        List<BytesView> views = new ArrayList<>();
        queue.offer(LENGTH, view -> {
            views.add(view);
            kept.add(view.asBuffer());
            Threads.runAll(1, thread -> assertUnusable(kept.getFirst()));
        });
        assertTrue(queue.poll(view -> views.add(view)));
        assertUnusable(kept.getFirst());
        views.forEach(view -> assertThatIllegalStateException().isThrownBy(view::asBuffer));
    }

    private static void assertUnusable(DirectBuffer buffer) {
        for (Method method : ACCESSORS) {
            assertThatThrownBy(() -> method.invoke(buffer, arguments(method, 0)), "%s", method)
                    .hasCauseInstanceOf(IllegalStateException.class);
        }
        UnsafeBuffer other = new UnsafeBuffer(TEXT.clone());
        assertThatIllegalStateException().isThrownBy(() -> other.putBytes(0, buffer, 0, 1));
        assertThatIllegalStateException().isThrownBy(() -> assertEquals(0, other.compareTo(buffer)));
        assertThatIllegalStateException().isThrownBy(() -> other.wrap(buffer));
        assertThatIllegalStateException().isThrownBy(() -> other.wrap(buffer, 0, 1));
        assertEquals(new UnsafeBuffer(TEXT), other);
    }

    @Test
    void agronasBuffersCopyCompareAndWrapWithoutReachingNativeMemory() {
        UnsafeBuffer wrapper = new UnsafeBuffer();
        queue.offer(TEXT);
        assertTrue(queue.poll(view -> {
            DirectBuffer buffer = view.asBuffer();
            UnsafeBuffer copy = new UnsafeBuffer(ByteBuffer.allocateDirect(LENGTH));
            copy.putBytes(0, buffer, 0, LENGTH);
            assertEquals(0, copy.compareTo(buffer));
            assertEquals(0, buffer.compareTo(copy));
            for (int length = 1; length < LENGTH; length++) {
                UnsafeBuffer other = new UnsafeBuffer(Arrays.copyOf(TEXT, length));
                other.putByte(length - 1, (byte) (length * 37));
                assertEquals(Integer.signum(other.compareTo(buffer)), -Integer.signum(buffer.compareTo(other)));
            }
            wrapper.wrap(buffer, 2, 3);
            wrapper.putByte(0, (byte) '!');
            assertArrayEquals(TEXT, view.toByteArray());
            assertThatThrownBy(() -> buffer.wrap(TEXT)).isInstanceOf(UnsupportedOperationException.class);
        }));
        queue.close();
        assertEquals("!de", wrapper.getStringWithoutLengthAscii(0, 3));
    }

    @Test
    void wrappingAWritableBufferIsRefusedAndLeavesTheWrapperSafe() {
        UnsafeBuffer wrapper = new UnsafeBuffer();
        queue.offer(
                LENGTH,
                view -> assertThatThrownBy(() -> wrapper.wrap(view.asBuffer()))
                        .isInstanceOf(UnsupportedOperationException.class)
                        .hasMessageContaining("write through this one"));
        assertEquals(new UnsafeBuffer(new byte[LENGTH]), wrapper);
    }

    @Test
    void aViewsBufferIsInputLikeAnyOther() {
        BytesMap map = rig.own(rig.engine.newBytesMap());
        queue.offer(TEXT);
        assertTrue(queue.poll(view -> map.put(view.asBuffer(), 0, 3, view.asBuffer(), 3, 21)));
        assertTrue(map.compute(new UnsafeBuffer(TEXT, 0, 3), old -> old == null ? null : old.asBuffer()));
        assertArrayEquals(Arrays.copyOfRange(TEXT, 3, LENGTH), map.get(TEXT, 0, 3));
    }
}
