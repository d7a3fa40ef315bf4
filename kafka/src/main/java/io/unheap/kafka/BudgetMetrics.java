package io.unheap.kafka;

import io.unheap.Engine;
import io.unheap.reclaim.Stats;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.MeasurableStat;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.StreamsMetrics;

/** Shows an engine's memory among an instance's metrics, and so to JMX and every metrics reporter. */
final class BudgetMetrics {
    private static final String GROUP = "stream-unheap-metrics";
    private static final String CLIENT_ID = "client-id";

    private final StreamsMetrics registry;
    private final Sensor sensor;
    private final Map<String, String> tags;
    private final Engine engine;

    BudgetMetrics(StreamsMetrics registry, String applicationId, Engine engine, LongSupplier refusedWrites) {
        this.registry = registry;
        this.engine = engine;
        tags = Map.of(CLIENT_ID, clientId(registry, applicationId));
        sensor = registry.addSensor(GROUP, Sensor.RecordingLevel.INFO);
        add("max-bytes", "The budget of all the instance's Unheap stores", Stats::maxBytes);
        add("live-bytes", "The bytes of the stores' entries and indexes", Stats::liveBytes);
        add("used-bytes", "The bytes of the pages in use; writes fail as this nears the budget", Stats::usedBytes);
        add("committed-bytes", "The bytes taken from the operating system", Stats::committedBytes);
        add("refused-writes-total", "The writes that did not fit the budget", stats -> refusedWrites.getAsLong());
    }

    /** The id keeps two instances' JMX beans apart. Unless it is configured, only Kafka's own metrics give it away. */
    private static String clientId(StreamsMetrics registry, String otherwise) {
        return registry.metrics().keySet().stream()
                .filter(name -> name.group().equals("stream-metrics"))
                .map(name -> name.tags().get(CLIENT_ID))
                .filter(Objects::nonNull)
                .findAny()
                .orElse(String.valueOf(otherwise));
    }

    /** The public API adds no gauge, but takes a statistic that ignores recordings and measures when asked. */
    private void add(String name, String description, ToLongFunction<Stats> figure) {
        sensor.add(new MetricName(name, GROUP, description, tags), new MeasurableStat() {
            @Override
            public void record(MetricConfig config, double value, long timeMs) {}

            @Override
            public double measure(MetricConfig config, long now) {
                try {
                    return (double) figure.applyAsLong(engine.stats());
                } catch (IllegalStateException closed) {
                    return 0; // a reporter still has the metric of an engine that is gone
                }
            }
        });
    }

    void remove() {
        registry.removeSensor(sensor);
    }
}
