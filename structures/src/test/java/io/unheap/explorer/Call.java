package io.unheap.explorer;

import io.unheap.memory.check.MemoryViolation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One call of a history, with what the model demands of it. Most calls have one <em>effect</em>, which must appear to
 * happen at some moment during the call. A scan has one for each key, and a drain one for each element.
 */
public final class Call {
    /** The sequential specification of one effect. */
    @FunctionalInterface
    public interface Rule {
        /**
         * Returns the contents afterwards, or null if the effect cannot have this result now. It returns {@code now}
         * itself only if an effect with this result never changes anything.
         */
        @Nullable
        Contents apply(Contents now, long result);
    }

    /** {@code inOrder} says that it comes after the call's effect before it. */
    record Effect(Call call, long result, Rule rule, boolean inOrder) {}

    final List<Effect> effects = new ArrayList<>(1);
    /** Whether it only looks one key up, which some blocking algorithms do without waiting. */
    boolean lookup;

    boolean mayBlock;
    /** Whether it threw because the collection or its engine was closed. */
    boolean refused;

    int invoked;
    int returned;

    private final String name;
    private final long[] arguments;
    private Consumer<Call> body = call -> {};

    /** Starts a call's description. The name and the arguments are for the trace. */
    public Call(String name, long... arguments) {
        this.name = name;
        this.arguments = arguments;
    }

    /** Gives it one effect. */
    public Call atomic(LongSupplier action, Rule rule) {
        return doing(call -> call.saw(action.getAsLong(), rule));
    }

    /** Gives it a body, which reports any number of effects. */
    public Call doing(Consumer<Call> action) {
        body = action;
        return this;
    }

    /** Says that it only looks one key up. */
    public Call lookup() {
        lookup = true;
        return this;
    }

    /** Reports an effect, in no order with the call's others. */
    public void saw(long result, Rule rule) {
        effects.add(new Effect(this, result, rule, false));
    }

    /** Reports an effect that follows the one reported last. */
    public void thenSaw(long result, Rule rule) {
        effects.add(new Effect(this, result, rule, !effects.isEmpty()));
    }

    /** Returns a boolean as a result. */
    public static long bit(boolean value) {
        return value ? 1 : 0;
    }

    void run() {
        try {
            body.accept(this);
        } catch (IllegalStateException e) {
            if (e instanceof MemoryViolation || !String.valueOf(e.getMessage()).endsWith(" is closed")) {
                throw e;
            }
            refused = true;
        }
    }

    /** Returns what prints as the results. */
    Object outcome() {
        return new Object() {
            @Override
            public String toString() {
                return (refused ? "refused as closed " : "")
                        + effects.stream().map(Effect::result).toList();
            }
        };
    }

    @Override
    public String toString() {
        return LongStream.of(arguments).mapToObj(Long::toString).collect(Collectors.joining(", ", name + "(", ")"));
    }
}
