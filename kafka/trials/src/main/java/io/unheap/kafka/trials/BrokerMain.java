package io.unheap.kafka.trials;

import kafka.Kafka;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/** The broker's process: it formats the storage that a properties file names, and then runs Kafka's own main class. */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] arguments) {
        Reporter.obey(request -> {});
        String[] format = {"format", "--config", arguments[0], "--cluster-id=" + Uuid.randomUuid()};
        int status = StorageTool.execute(format, System.err);
        if (status != 0) {
            System.exit(status);
        }
        Kafka.main(arguments);
    }
}
