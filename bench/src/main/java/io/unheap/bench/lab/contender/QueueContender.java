package io.unheap.bench.lab.contender;

/** A queue between one producer and one consumer, ours or a peer's. */
public interface QueueContender extends AutoCloseable {
    /** Offers a value, or a message of {@link MessageSink#MESSAGE_BYTES}, and returns whether it was taken. */
    boolean send(long value);

    /** Takes what one call of the queue gives, and returns how many elements that is. */
    int receive(MessageSink sink);

    @Override
    default void close() {}
}
