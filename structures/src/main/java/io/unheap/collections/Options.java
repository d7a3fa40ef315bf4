package io.unheap.collections;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** An immutable choice of {@link Option} values: {@code Options.of(Option.CAPACITY, 1024L)}. */
public final class Options {
    /** No option set. */
    public static final Options DEFAULTS = new Options(Map.of());

    private final Map<Option<?>, Object> values;

    private Options(Map<Option<?>, Object> values) {
        this.values = values;
    }

    /** Returns options with one value set. */
    public static <T> Options of(Option<T> option, T value) {
        return DEFAULTS.with(option, value);
    }

    /** Returns a copy with one more value set. */
    public <T> Options with(Option<T> option, T value) {
        Objects.requireNonNull(option, "option");
        Map<Option<?>, Object> more = new HashMap<>(values);
        more.put(option, option.checked(Objects.requireNonNull(value, option.toString())));
        return new Options(Map.copyOf(more));
    }

    /** Returns an option's value, or {@code fallback} if it is not set. */
    public <T> T getOrDefault(Option<T> option, T fallback) {
        Object value = values.get(option);
        return value == null ? fallback : option.checked(value);
    }

    /** Returns the options that are set. */
    public Set<Option<?>> keys() {
        return values.keySet();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
