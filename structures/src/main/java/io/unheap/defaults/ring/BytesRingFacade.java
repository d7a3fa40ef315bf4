package io.unheap.defaults.ring;

import io.unheap.bytes.Inputs;
import io.unheap.bytes.MessageFacade;
import io.unheap.bytes.ReadView;
import io.unheap.bytes.Views;
import io.unheap.bytes.WriteView;
import io.unheap.collections.BytesQueue;
import io.unheap.collections.BytesView;
import io.unheap.collections.WritableBytesView;
import io.unheap.defaults.ring.MessageRing.Access;
import io.unheap.defaults.ring.MessageRing.Outcome;
import io.unheap.facade.Instance;
import io.unheap.facade.Waiting;
import io.unheap.memory.Payloads;
import io.unheap.memory.Spinning;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MessageRing} as a {@link BytesQueue}. A call that is held up by another thread's callback waits outside the
 * gate, so that it notices closing. It does not wait from inside a callback of its own that the other might be waiting for.
 */
public final class BytesRingFacade extends MessageFacade<MessageRing> {
    /** A drain leaves the gate this often, so that it does not hold back an epoch for long. */
    private static final int MESSAGES_PER_ENTRY = 64;
    /** How often a call that is held up spins before it asks whether it is waiting for itself. */
    private static final int PATIENCE = 128;

    private static final Access<Object> COPY_IN =
            (guard, input, offset, length, address) -> Inputs.copy(input, offset, length, address);
    private static final Access<Consumer<WritableBytesView>> WRITE = (guard, writer, offset, length, address) -> {
        try (WriteView view = Views.write(guard, address, length)) {
            writer.accept(view);
        }
    };
    private static final Access<Consumer<BytesView>> READ = (guard, reader, offset, length, address) -> {
        try (ReadView view = Views.read(guard, address, length)) {
            reader.accept(view);
        }
    };
    private static final Access<byte[][]> COPY_OUT = (guard, into, offset, length, address) -> {
        into[0] = new byte[length];
        Payloads.read(address, into[0], 0, length);
    };

    private final Producers producers;
    private final Consumers consumers;

    /** Wraps a built core. */
    public BytesRingFacade(Instance<MessageRing> instance) {
        super(instance);
        this.producers = core.producers();
        this.consumers = core.consumers();
    }

    private <T> Outcome tryAppend(Access<T> writer, T source, int offset, int length) {
        try (Guard guard = gate.enter()) {
            return producers.offer(guard, writer, source, offset, length, writer == WRITE);
        }
    }

    private <T> boolean append(Access<T> writer, T source, int offset, int length) {
        Outcome outcome = tryAppend(writer, source, offset, length);
        return outcome == Outcome.HELD_UP
                ? appendAfterReaders(writer, source, offset, length)
                : outcome == Outcome.DONE;
    }

    private <T> boolean appendAfterReaders(Access<T> writer, T source, int offset, int length) {
        for (int waited = Spinning.pause(0); ; waited = Spinning.pause(waited)) {
            try (Guard guard = gate.enter()) {
                Outcome outcome = producers.offer(guard, writer, source, offset, length, writer == WRITE);
                if (outcome != Outcome.HELD_UP || (waited == PATIENCE && producers.isInCallback())) {
                    return outcome == Outcome.DONE;
                }
            }
        }
    }

    @Override
    protected boolean appendCopy(Object message, int offset, int length) {
        return append(COPY_IN, message, offset, length);
    }

    @Override
    public boolean offer(int length, Consumer<WritableBytesView> writer) {
        return append(WRITE, Objects.requireNonNull(writer, "writer"), 0, length);
    }

    @Override
    public boolean offer(int length, Consumer<WritableBytesView> writer, long timeout, TimeUnit unit, IdleStrategy idle)
            throws InterruptedException {
        Objects.requireNonNull(writer, "writer");
        long deadline = Waiting.start(timeout, unit, idle);
        while (tryAppend(WRITE, writer, 0, length) != Outcome.DONE) {
            if (!Waiting.idle(deadline, idle)) {
                return false;
            }
        }
        return true;
    }

    private <T> Outcome tryFirst(Access<T> reader, T target, boolean remove) {
        try (Guard guard = gate.enter()) {
            return consumers.first(guard, reader, target, remove);
        }
    }

    private <T> Outcome first(Access<T> reader, T target, boolean remove) {
        Outcome outcome = tryFirst(reader, target, remove);
        return outcome == Outcome.HELD_UP ? firstAfterWriter(reader, target, remove) : outcome;
    }

    private <T> Outcome firstAfterWriter(Access<T> reader, T target, boolean remove) {
        for (int waited = Spinning.pause(0); ; waited = Spinning.pause(waited)) {
            try (Guard guard = gate.enter()) {
                Outcome outcome = consumers.first(guard, reader, target, remove);
                if (outcome != Outcome.HELD_UP || (waited % PATIENCE == 0 && consumers.isInWriter())) {
                    return outcome;
                }
            }
        }
    }

    @Override
    public byte @Nullable [] poll() {
        byte[][] copy = new byte[1][];
        return first(COPY_OUT, copy, true) == Outcome.DONE ? copy[0] : null;
    }

    @Override
    public boolean poll(Consumer<BytesView> reader) {
        return first(READ, Objects.requireNonNull(reader, "reader"), true) == Outcome.DONE;
    }

    @Override
    public boolean poll(Consumer<BytesView> reader, long timeout, TimeUnit unit, IdleStrategy idle)
            throws InterruptedException {
        Objects.requireNonNull(reader, "reader");
        long deadline = Waiting.start(timeout, unit, idle);
        while (tryFirst(READ, reader, true) != Outcome.DONE) {
            if (!Waiting.idle(deadline, idle)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean peek(Consumer<BytesView> reader) {
        Objects.requireNonNull(reader, "reader");
        for (int attempt = 0; ; attempt++) {
            Outcome outcome = first(READ, reader, false);
            if (outcome != Outcome.NO_MEMORY) {
                return outcome == Outcome.DONE;
            }
            if (!gate.recover(attempt)) {
                throw gate.refusal();
            }
        }
    }

    @Override
    public int drain(Consumer<BytesView> reader, int limit) {
        Objects.requireNonNull(reader, "reader");
        requireNotNegative("limit", limit);
        int drained = 0;
        while (drained < limit) {
            Outcome outcome;
            try (Guard guard = gate.enter()) {
                int stop = drained + Math.min(limit - drained, MESSAGES_PER_ENTRY);
                do {
                    outcome = consumers.first(guard, READ, reader, true);
                } while (outcome == Outcome.DONE && ++drained < stop && !gate.isClosed());
            }
            if (outcome != Outcome.DONE) {
                if (outcome == Outcome.REFUSED || firstAfterWriter(READ, reader, true) != Outcome.DONE) {
                    break;
                }
                drained++;
            }
        }
        return drained;
    }

    @Override
    @SuppressWarnings("try") // the guard only keeps the block from being freed
    public boolean isEmpty() {
        try (Guard guard = gate.enter()) {
            return core.isEmpty();
        }
    }

    @Override
    public void clear() {
        // Counted first, so that a busy producer cannot keep it going for ever.
        drain(message -> {}, Math.max(1, (int) core.frameCount())); // at least one try, which a closed ring refuses
    }
}
