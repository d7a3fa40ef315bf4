package io.unheap.bench.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;

/** Records, lists and maps as JSON. A null is written out, so that every object of a type has the same keys. */
public final class Json {
    private static final Gson LINE =
            new GsonBuilder().serializeNulls().disableHtmlEscaping().create();
    private static final Gson INDENTED = LINE.newBuilder().setPrettyPrinting().create();

    private Json() {}

    /** Returns a value as indented JSON. */
    public static String indented(Object value) {
        return INDENTED.toJson(value);
    }

    /** Returns a value as JSON on one line. */
    public static String line(Object value) {
        return LINE.toJson(value);
    }

    /** Reads a value back. */
    public static <T> T parse(String json, Class<T> type) {
        return LINE.fromJson(json, type);
    }
}
