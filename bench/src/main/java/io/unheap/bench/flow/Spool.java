package io.unheap.bench.flow;

import io.unheap.bench.cli.FailureException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;

/**
 * A flow as words in a temporary file. The text is thus parsed once, a bad row is found before any run starts, a pipe
 * can feed many runs, and memory does not grow with the flow.
 */
public final class Spool implements AutoCloseable {
    private static final int EVENT_BYTES = Event.WORDS * Long.BYTES;
    private static final int BUFFER_EVENTS = 2048;

    private final Path path;
    private final FileChannel channel;
    private final ByteBuffer bytes =
            ByteBuffer.allocateDirect(BUFFER_EVENTS * EVENT_BYTES).order(ByteOrder.nativeOrder());
    private final LongBuffer words = bytes.asLongBuffer();
    private final boolean temporary;
    private long events;

    private Spool(Path path, boolean temporary) throws IOException {
        this.path = path;
        this.temporary = temporary;
        this.channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        this.events = channel.size() / EVENT_BYTES;
    }

    /** Spools all that {@code source} passes to the sink it is given. Closing the spool deletes its file. */
    public static Spool of(Consumer<Consumer<Event>> source) {
        try {
            Path path = Files.createTempFile("unheap-", ".flow");
            path.toFile().deleteOnExit();
            Spool spool = new Spool(path, true);
            try {
                long[] encoded = new long[Event.WORDS];
                source.accept(event -> spool.append(event, encoded));
                spool.flush();
                return spool;
            } catch (RuntimeException e) {
                spool.close();
                throw e;
            }
        } catch (IOException | UncheckedIOException e) {
            throw cannotSpool(e);
        }
    }

    private static FailureException cannotSpool(Exception cause) {
        return new FailureException(
                "cannot spool the events (" + EVENT_BYTES + " bytes each) in " + System.getProperty("java.io.tmpdir")
                        + ": " + cause.getMessage()
                        + "; choose another place with UNHEAP_JAVA_OPTS=-Djava.io.tmpdir=DIR",
                cause);
    }

    /** Opens the spool of another process. */
    public static Spool open(Path path) {
        try {
            return new Spool(path, false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void append(Event event, long[] encoded) {
        event.encode(encoded);
        words.put(encoded);
        events++;
        if (!words.hasRemaining()) {
            flush();
        }
    }

    private void flush() {
        bytes.clear().limit(words.position() * Long.BYTES);
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        words.clear();
    }

    /** Copies {@code count} events, from the one numbered {@code first}, to the start of an array. */
    public void read(long first, int count, long[] into) {
        try {
            for (int done = 0; done < count; done += BUFFER_EVENTS) {
                int some = Math.min(count - done, BUFFER_EVENTS);
                bytes.clear().limit(some * EVENT_BYTES);
                while (bytes.hasRemaining()) {
                    if (channel.read(bytes, (first + done) * EVENT_BYTES + bytes.position()) < 0) {
                        throw new IOException(path + " has been cut short");
                    }
                }
                words.get(0, into, done * Event.WORDS, some * Event.WORDS);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the events are on disk, so that the system does not write a large spool out during a run. */
    public void settle() {
        try {
            channel.force(false);
        } catch (IOException e) {
            throw cannotSpool(e);
        }
    }

    public Path path() {
        return path;
    }

    public long events() {
        return events;
    }

    @Override
    public void close() {
        try {
            channel.close();
            if (temporary) {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
