package io.unheap.bench.flow;

import io.unheap.bench.cli.BadInputException;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;

/**
 * Streams the events of a LOBSTER message file, as LOBSTER writes it or as people save it.
 *
 * <p>{@link Archive} finds the file in a zip, {@link Lines} decodes it, {@link Rows} passes over its titles,
 * {@link Cells} splits each row, {@link Layouts} finds the columns, and {@link Columns} makes an event of them.
 */
public final class LobsterReader {
    private LobsterReader() {}

    /**
     * Passes each event of a file or a pipe to {@code sink}.
     *
     * @throws BadInputException naming the file, the line and the cause; also if there is no event. Events passed
     *     before it are not to be trusted
     */
    public static void read(Path file, Consumer<Event> sink) {
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw new BadInputException(file + (Files.exists(file) ? ": is a directory" : ": no such file"));
        }
        // A channel's stream would try to seek, which a pipe refuses.
        try (PushbackInputStream in = new PushbackInputStream(new FileInputStream(file.toFile()), Lines.MAGIC_BYTES)) {
            if (!Archive.MAGIC.contains(Lines.magic(in))) {
                readText(
                        in,
                        file.toString(),
                        () -> OrderBookFile.advice(String.valueOf(file.getFileName()), file),
                        sink);
            } else if (Files.isRegularFile(file)) {
                readZip(file, file, sink);
            } else {
                readPipedZip(in, file, sink);
            }
        } catch (IOException e) {
            throw new BadInputException(file + ": " + causeOf(e), e);
        }
    }

    /** A zip lists its entries at its end, so it cannot be read as it arrives. */
    private static void readPipedZip(InputStream in, Path pipe, Consumer<Event> sink) throws IOException {
        Path copy = Files.createTempFile("unheap-", ".zip");
        copy.toFile().deleteOnExit();
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
            }
            readZip(copy, pipe, sink);
        } finally {
            Files.delete(copy);
        }
    }

    private static void readZip(Path zip, Path given, Consumer<Event> sink) throws IOException {
        try (Archive archive = new Archive(zip)) {
            ZipEntry entry = archive.messageFile();
            try (InputStream in = archive.open(entry)) {
                readText(in, given + ": " + entry.getName(), () -> OrderBookFile.advice(entry.getName(), null), sink);
            }
        }
    }

    private static void readText(InputStream in, String source, Supplier<String> ifOrderBook, Consumer<Event> sink)
            throws IOException {
        Lines lines = new Lines(in);
        Rows rows = new Rows(lines);
        try {
            if (!rows.findFirst()) {
                throw new BadInputException(source + ": " + rows.whyNone());
            }
            if (rows.areOrderBook()) {
                throw new BadInputException(source + ": " + ifOrderBook.get());
            }
            rows.readAll(sink);
        } catch (BadRowException e) {
            throw new BadInputException(source + ": line " + e.line(lines.number()) + ": " + e.getMessage(), e);
        } catch (IOException e) {
            throw new BadInputException(source + ": line " + lines.number() + ": " + causeOf(e), e);
        }
    }

    private static String causeOf(IOException e) {
        if (e instanceof EOFException) {
            return "the compressed data is cut short";
        }
        return (e instanceof ZipException ? "the compressed data is damaged: " : "") + e.getMessage();
    }
}
