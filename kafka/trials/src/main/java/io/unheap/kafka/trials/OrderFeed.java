package io.unheap.kafka.trials;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends made-up orders to the input topic. Their sizes and prices are the same in each run. */
final class OrderFeed implements AutoCloseable {
    private final SplittableRandom random = new SplittableRandom(1);
    private final KafkaProducer<String, Totals> producer;
    private final AtomicReference<Exception> failure = new AtomicReference<>();

    OrderFeed(LocalBroker broker) {
        producer = broker.producer();
    }

    /** Sends an order, and returns it. */
    // The callback keeps any failure for flush, and a null partition leaves the choice to the producer.
    @SuppressWarnings({"FutureReturnValueIgnored", "NullAway"})
    Totals send(String key, long time) {
        Totals order = Totals.ofOrder(1 + random.nextInt(500), 1_000 + random.nextInt(50_000));
        producer.send(new ProducerRecord<>(OrdersApp.ORDERS, null, time, key, order), (sent, refused) -> {
            if (refused != null) {
                failure.compareAndSet(null, refused);
            }
        });
        return order;
    }

    /** Waits until the broker has all that has been sent. */
    void flush() {
        producer.flush();
        TrialFailedException.unless(failure.get() == null, "an order was not sent: " + failure.get());
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
