package io.unheap.keys;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Strings and arrays, which are runs of bytes of any length. One that stands alone is just those bytes. Otherwise:
 *
 * <pre>
 * the end  -&gt;  0
 * byte 0   -&gt;  1 1
 * byte 1   -&gt;  1 2
 * others   -&gt;  themselves
 * </pre>
 *
 * These codes rise down the table, and none begins another. So a run sorts before every longer run that begins with it.
 */
public final class VariableFormat<T> implements KeyFormat<T> {
    public static final KeyFormat<String> STRING = new VariableFormat<>(
            String.class, VariableFormat::compareCodePoints, VariableFormat::utf8, VariableFormat::text);
    public static final KeyFormat<byte[]> BYTES =
            new VariableFormat<>(byte[].class, Arrays::compareUnsigned, byte[]::clone, (run, in) -> run.clone());

    private static final int END = 0;
    private static final int ESCAPE = 1;
    private static final char REPLACEMENT = 0xFFFD;

    private final Class<T> type;
    private final Comparator<T> order;
    private final Function<T, byte[]> toRun;
    private final BiFunction<byte[], KeyReader, T> fromRun;

    private VariableFormat(
            Class<T> type, Comparator<T> order, Function<T, byte[]> toRun, BiFunction<byte[], KeyReader, T> fromRun) {
        this.type = type;
        this.order = order;
        this.toRun = toRun;
        this.fromRun = fromRun;
    }

    private static int compareCodePoints(String left, String right) {
        int common = Math.min(left.length(), right.length());
        for (int index = 0, point; index < common; index += Character.charCount(point)) {
            point = left.codePointAt(index);
            if (point != right.codePointAt(index)) {
                return Integer.compare(point, right.codePointAt(index));
            }
        }
        return Integer.compare(left.length(), right.length());
    }

    /** Returns the UTF-8 form of a string, or throws where the JDK would put in a question mark. */
    public static byte[] utf8(String text) {
        for (int index = 0, point; index < text.length(); index += Character.charCount(point)) {
            point = text.codePointAt(index);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException("A string with an unpaired surrogate cannot be stored as UTF-8");
            }
        }
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** The JDK replaces bytes that are not UTF-8, which would give a string that names another key. */
    private static String text(byte[] run, KeyReader in) {
        String text = new String(run, StandardCharsets.UTF_8);
        if (text.indexOf(REPLACEMENT) >= 0 && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), run)) {
            throw in.malformed("a string in them is not UTF-8");
        }
        return text;
    }

    @Override
    public Class<T> type() {
        return type;
    }

    @Override
    public Comparator<T> order() {
        return order;
    }

    @Override
    public void write(T key, KeyWriter out) {
        escape(encode(key), out);
        out.put(END);
    }

    private static void escape(byte[] run, KeyWriter out) {
        for (byte next : run) {
            if (next == END || next == ESCAPE) {
                out.put(ESCAPE);
                out.put(next + 1);
            } else {
                out.put(next);
            }
        }
    }

    @Override
    public T read(KeyReader in) {
        KeyWriter run = new KeyWriter();
        for (int next; (next = in.next()) != END; ) {
            run.put(next == ESCAPE ? unescape(in) : next);
        }
        return fromRun.apply(run.toArray(), in);
    }

    private static int unescape(KeyReader in) {
        int escaped = in.next() - 1;
        if (escaped != END && escaped != ESCAPE) {
            throw in.malformed("a string or array in them is wrongly escaped");
        }
        return escaped;
    }

    @Override
    public void writePrefix(List<Object> leading, KeyWriter out) {
        escape(encodePrefix(leading), out);
    }

    @Override
    public byte[] encode(T key) {
        return toRun.apply(key);
    }

    @Override
    public T decode(byte[] bytes) {
        return fromRun.apply(bytes, new KeyReader(bytes));
    }

    @Override
    public byte[] encodePrefix(List<Object> leading) {
        if (leading.size() != 1) {
            throw new IllegalArgumentException("The prefix of a key of type " + type.getSimpleName()
                    + " is one value of that type, but " + leading.size() + " were given");
        }
        return encode(cast(leading.getFirst()));
    }
}
