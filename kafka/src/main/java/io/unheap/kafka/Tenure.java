package io.unheap.kafka;

import io.unheap.memory.MemoryBudgetException;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;

/**
 * The time from a store's {@code init} to its {@code close}. Kafka opens the same store object again when it revives a
 * task, and that store starts empty. An iterator belongs to the tenure that made it, so it cannot run on into the next.
 */
final class Tenure {
    private static final long NOBODY = 0;

    final String store;
    final StateStoreContext context;
    final InstanceMemory memory;
    /** Writes, restores, version 2 queries and the close hold its lock, as Kafka's own stores do. */
    final Position position = Position.emptyPosition();

    private final String streamThread = Thread.currentThread().getName();
    private volatile long closedBy = NOBODY;

    Tenure(String store, StateStoreContext context, InstanceMemory memory) {
        this.store = store;
        this.context = context;
        this.memory = memory;
    }

    boolean isOpen() {
        return closedBy == NOBODY;
    }

    boolean wasClosedByThisThread() {
        return closedBy == Thread.currentThread().threadId();
    }

    /** Comes before the maps are closed, so a reader who finds the tenure open after its read has missed nothing. */
    void end() {
        closedBy = Thread.currentThread().threadId();
    }

    void requireOpen() {
        if (!isOpen()) {
            throw notOpen(store);
        }
    }

    static InvalidStateStoreException notOpen(String store) {
        return new InvalidStateStoreException(
                "Store " + store + " is not open: its task has not started, has stopped, or has moved elsewhere");
    }

    /** Notes that the store has seen the record being processed. A punctuation has no topic. */
    void advancePosition() {
        Optional<RecordMetadata> current = context.recordMetadata();
        if (current.isPresent() && current.get().topic() != null) {
            RecordMetadata source = current.get();
            position.withComponent(source.topic(), source.partition(), source.offset());
        }
    }

    void countDroppedRecord() {
        KafkaInternals.countDroppedRecord(context, streamThread);
    }

    /**
     * Makes a change that needs memory, and fails the task if the budget refuses. Expired windows of any of the
     * instance's stores may still be on their way out, so a refused change waits for them and runs once more.
     */
    <A, T extends @Nullable Object> T allocating(Function<A, T> change, A target) {
        try {
            return change.apply(target);
        } catch (MemoryBudgetException perhapsForNow) {
            memory.awaitFreeing();
        }
        try {
            return change.apply(target);
        } catch (MemoryBudgetException refusal) {
            String message = "Store " + store + " of task " + context.taskId() + " is out of native memory. "
                    + memory.refuseWrite();
            throw KafkaInternals.taskFailure(store, message, refusal);
        }
    }

    /** As {@link #allocating}, for a change with no result. */
    void runAllocating(Runnable change) {
        allocating(
                each -> {
                    each.run();
                    return true;
                },
                change);
    }
}
