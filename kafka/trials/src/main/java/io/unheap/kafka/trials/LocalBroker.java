package io.unheap.kafka.trials;

import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A KRaft broker in a process of its own, on free loopback ports, and the clients that a trial needs. */
final class LocalBroker implements AutoCloseable {
    static final int PARTITIONS = 4;

    private static final String LOOPBACK = "127.0.0.1";

    final String address;

    private final Workspace workspace;
    private final Admin admin;

    LocalBroker(Workspace workspace, String... topics) throws Exception {
        this.workspace = workspace;
        int port;
        String controller;
        try (ServerSocket first = freePort();
                ServerSocket second = freePort()) {
            port = first.getLocalPort();
            controller = LOOPBACK + ":" + second.getLocalPort();
        }
        address = LOOPBACK + ":" + port;
        Path file = workspace.folder.resolve("broker.properties");
        try (Writer out = Files.newBufferedWriter(file)) {
            settings(address, controller, workspace.folder.resolve("broker")).store(out, null);
        }
        // The quick compiler leaves the cores to the applications.
        List<String> flags = List.of("-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
        workspace.start("broker", flags, BrokerMain.class, file.toString());
        workspace.await("the broker to listen", () -> isListening(port));
        admin = Admin.create(client(Map.of()));
        admin.createTopics(Arrays.stream(topics)
                        .map(topic -> new NewTopic(topic, PARTITIONS, (short) 1))
                        .toList())
                .all()
                .get();
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.ofLiteral(LOOPBACK));
    }

    private static boolean isListening(int port) {
        try (Socket socket = new Socket(InetAddress.ofLiteral(LOOPBACK), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    private static Properties settings(String address, String controller, Path data) {
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("log.dirs", data.toString());
        settings.put("auto.create.topics.enable", "false");
        for (String ofOneBroker : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr",
                "transaction.state.log.num.partitions")) {
            settings.put(ofOneBroker, "1");
        }
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        return settings;
    }

    private Map<String, Object> client(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("bootstrap.servers", address);
        settings.put("enable.metrics.push", false);
        return settings;
    }

    KafkaProducer<String, Totals> producer() {
        return new KafkaProducer<>(
                client(Map.of("batch.size", 128 << 10, "delivery.timeout.ms", 40_000)),
                new StringSerializer(),
                Totals.serde().serializer());
    }

    /** Returns how many input records an application has committed. */
    long committed(String application) throws Exception {
        return admin.listConsumerGroupOffsets(application).partitionsToOffsetAndMetadata().get().values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** Reads all that is in a topic now. */
    void read(String topic, IsolationLevel isolation, Consumer<ConsumerRecord<String, Totals>> action)
            throws Exception {
        List<TopicPartition> partitions = IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        partitions.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        var ends = admin.listOffsets(latest).all().get();
        Map<String, Object> settings = client(
                Map.of("isolation.level", isolation.toString(), "max.poll.records", 100_000, "fetch.max.wait.ms", 50));
        try (var consumer = new KafkaConsumer<>(
                settings, new StringDeserializer(), Totals.serde().deserializer())) {
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            workspace.await("the end of " + topic, () -> {
                consumer.poll(Duration.ofMillis(200)).forEach(action);
                return ends.entrySet().stream()
                        .allMatch(end -> consumer.position(end.getKey())
                                >= end.getValue().offset());
            });
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
