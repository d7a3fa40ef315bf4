package io.unheap.bench.lab.contender;

import io.unheap.collections.BytesView;
import java.util.function.Consumer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;

/** Sums a word from each end of a message, so that the consumer has to read it. */
public final class MessageSink implements Consumer<BytesView>, MessageHandler {
    public static final int MESSAGE_BYTES = 64;

    public long sum;

    @Override
    public void accept(BytesView message) {
        sum += message.getLong(0) + message.getLong(MESSAGE_BYTES - Long.BYTES);
    }

    @Override
    public void onMessage(int type, MutableDirectBuffer buffer, int index, int length) {
        sum += buffer.getLong(index) + buffer.getLong(index + MESSAGE_BYTES - Long.BYTES);
    }
}
